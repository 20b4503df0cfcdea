use std::collections::HashSet;
use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Weak};
use std::thread;
use std::time::{Duration, Instant};

use super::due::{Due, Pressure};
use super::scheduler::{Scheduler, Turn, Work};
use super::{Failure, Pool, Refusal};
use crate::model::StopReason;

const PATIENCE: Duration = Duration::from_secs(60);

#[test]
fn admission_is_bounded_and_a_dropped_ticket_frees_its_seat() {
    let pool = Pool::new(1, 2).unwrap();
    let mut tickets: Vec<_> = (0..3).map(|_| pool.admit().unwrap()).collect();
    assert_eq!(pool.usage().queue_depth(), 2);
    assert_eq!(pool.admit().err(), Some(Refusal));
    tickets.pop();
    assert!(pool.admit().is_ok());
}

#[test]
fn small_calls_have_seats_beyond_a_full_queue_and_take_none_from_it() {
    let pool = Pool::new(1, 4).unwrap();
    let mut tickets: Vec<_> = (0..9).map_while(|_| pool.admit_small().ok()).collect();
    let kept = tickets.iter().filter(|ticket| ticket.is_for_small_calls()).count();
    assert_eq!((tickets.len(), kept, pool.usage().queue_depth()), (7, 2, 4));
    tickets.pop();
    assert_eq!(pool.admit().err(), Some(Refusal));
    tickets.remove(0);
    assert!(pool.admit().is_ok());
}

#[tokio::test]
async fn a_panic_fails_one_call_and_the_worker_goes_on() {
    let pool = Pool::new(1, 0).unwrap();
    let ticket = pool.admit().unwrap();
    assert_eq!(ticket.run(|| -> u8 { panic!("on purpose") }).await, Err(Failure::Crashed));
    let thread = ticket.run(|| std::thread::current().name().map(String::from)).await;
    assert_eq!(thread, Ok(Some("packer-0".into())));
    assert_eq!(pool.usage().panics, 1);
}

/// Never ends, and calls its function at each turn.
struct Endless<F>(F);

impl<F: Fn() + Send + Sync> Work for Endless<F> {
    fn turn(&self, _: Pressure) -> Turn {
        self.0();
        thread::sleep(Duration::from_millis(1));
        Turn::Worked(due_in(Duration::from_secs(3600)))
    }

    fn abandon(&self) {}
}

/// Has nothing to do until its time is due.
struct Waiting(Due, Sender<()>);

impl Work for Waiting {
    fn turn(&self, _: Pressure) -> Turn {
        if Instant::now() < self.0.at {
            return Turn::Stalled(Some(self.0));
        }
        let _ = self.1.send(());
        Turn::Done
    }

    fn abandon(&self) {}
}

fn due_in(time: Duration) -> Due {
    let (arrival, reason) = (Instant::now(), StopReason::TimeLimit);
    Due {
        reserve: Duration::ZERO,
        arrival,
        at: arrival + time,
        reason,
        has_whole_plan: true,
        fixed_effort: false,
    }
}

#[test]
fn lone_work_gets_every_worker() {
    let (pool, (turn, turns)) = (Pool::new(3, 0).unwrap(), channel());
    pool.scheduler.add(Arc::new(Endless(move || _ = turn.send(thread::current().id()))));
    let mut workers = HashSet::new();
    assert!(turns.iter().take(10_000).any(|worker| workers.insert(worker) && workers.len() == 3));
}

#[test]
fn new_work_goes_first_and_then_shares() {
    let (pool, (turn, turns)) = (Pool::new(1, 0).unwrap(), channel());
    let add = |name: char| {
        let turn = turn.clone();
        pool.scheduler.add(Arc::new(Endless(move || _ = turn.send(name))));
    };
    add('a');
    assert_eq!(turns.iter().take(100).count(), 100);
    add('b');
    let mut later = turns.iter().skip_while(|name| *name == 'a');
    assert_eq!(later.by_ref().take(2).collect::<String>(), "bb");
    assert!(later.take(10_000).any(|name| name == 'a'));
}

#[test]
fn a_run_of_new_work_does_not_starve_old_work() {
    /// One turn, which leaves another like it behind.
    struct Flood(Weak<Scheduler>);
    impl Work for Flood {
        fn turn(&self, _: Pressure) -> Turn {
            thread::sleep(Duration::from_millis(1));
            self.0.upgrade().map(|scheduler| scheduler.add(Arc::new(Flood(self.0.clone()))));
            Turn::Done
        }

        fn abandon(&self) {}
    }
    let (pool, (turn, turns)) = (Pool::new(1, 0).unwrap(), channel());
    pool.scheduler.add(Arc::new(Flood(Arc::downgrade(&pool.scheduler))));
    pool.scheduler.add(Arc::new(Endless(move || _ = turn.send(()))));
    for _ in 0..3 {
        turns.recv_timeout(PATIENCE).unwrap();
    }
}

#[test]
fn stalled_work_is_woken_when_it_is_due() {
    let (pool, (end, ended)) = (Pool::new(2, 0).unwrap(), channel());
    pool.scheduler.add(Arc::new(Waiting(due_in(Duration::from_millis(30)), end)));
    ended.recv_timeout(PATIENCE).unwrap();
}

#[test]
fn a_first_pass_goes_before_searches_that_have_a_plan() {
    /// Never finds a whole plan.
    struct FirstPass<F>(Endless<F>);
    impl<F: Fn() + Send + Sync> Work for FirstPass<F> {
        fn turn(&self, pressure: Pressure) -> Turn {
            self.0.turn(pressure);
            Turn::Worked(Due { has_whole_plan: false, ..due_in(Duration::from_secs(3600)) })
        }

        fn abandon(&self) {}
    }
    let (pool, (turn, turns)) = (Pool::new(1, 0).unwrap(), channel());
    let search = |name: char| {
        let turn = turn.clone();
        Endless(move || _ = turn.send(name))
    };
    for _ in 0..8 {
        pool.scheduler.add(Arc::new(search('w')));
    }
    // Until then, they might be small orders.
    assert_eq!(turns.iter().take(120).count(), 120);
    pool.scheduler.add(Arc::new(FirstPass(search('f'))));
    // By the discount alone, it would get a third of the turns.
    let next = turns.iter().skip_while(|name| *name == 'w').take(60);
    assert!(next.filter(|name| *name == 'f').count() > 35);
    assert!(turns.iter().take(10_000).any(|name| name == 'w'));
}

#[tokio::test]
async fn a_stand_in_serves_light_work_while_every_worker_is_held() {
    let (pool, (release, released), (hold, held)) = (Pool::new(1, 2).unwrap(), channel::<()>(), channel());
    let ticket = pool.admit().unwrap();
    let long = ticket.run(move || (hold.send(()), released.recv()));
    let light = async {
        held.recv_timeout(PATIENCE).unwrap();
        let thread = ticket.run_light(|| thread::current().name().map(String::from)).await;
        drop(release);
        thread
    };
    assert_eq!(tokio::join!(long, light).1, Ok(Some("stand-in".into())));
}

#[tokio::test]
async fn an_errand_takes_turns_and_stops_when_its_caller_goes() {
    let (pool, (turn, turns), (stop, stopped)) = (Pool::new(1, 0).unwrap(), channel(), channel());
    let (ticket, errands_turn) = (pool.admit().unwrap(), turn.clone());
    let errand = ticket.run_in_turns(move |pace| {
        while pace.goes_on() {
            thread::sleep(Duration::from_millis(1));
            let _ = errands_turn.send('e');
        }
        stop.send(())
    });
    let others = async {
        pool.scheduler.add(Arc::new(Endless(move || _ = turn.send('s'))));
        for name in "esesese".chars() {
            assert!(turns.iter().take(10_000).any(|next| next == name));
        }
    };
    tokio::select! {
        biased;
        _ = errand => panic!("it has no end"),
        () = others => {}
    }
    stopped.recv_timeout(PATIENCE).unwrap();
}

#[tokio::test]
async fn an_errand_gives_its_result_or_fails_alone() {
    let pool = Pool::new(1, 0).unwrap();
    let ticket = pool.admit().unwrap();
    assert_eq!(ticket.run_in_turns(|_| -> u8 { panic!("on purpose") }).await, Err(Failure::Crashed));
    assert_eq!(
        ticket.run_in_turns(|pace| (0..100_000).filter(|_| pace.goes_on()).count()).await,
        Ok(100_000)
    );
    assert_eq!(pool.usage().panics, 1);
}
