//! A plan's token gives that very plan again, though the clock ended its search.

use std::time::Duration;

use loadwright::v1::*;

use crate::plans::*;
use crate::requests::*;
use crate::samples;

fn timed(asked: PackOrderRequest, millis: u64) -> PackOrderRequest {
    let time_limit = Some(Duration::from_millis(millis).into());
    PackOrderRequest { options: Some(SolveOptions { time_limit, ..SolveOptions::default() }), ..asked }
}

fn with_token(asked: &PackOrderRequest, token: &str) -> PackOrderRequest {
    asked.clone().with_options(|options| token.clone_into(&mut options.replay_token))
}

#[test]
fn a_token_gives_the_very_plan_again() {
    let cartons = (0..6).map(|line| item(&format!("c{line}"), [250 + 37 * line, 300, 180 + 23 * line], 40));
    let palletised = on_pallets(request(Vec::from_iter(cartons), [truck([6000, 2400, 2400])]));
    let orders = [samples::fleet(1), samples::for_profile("multi-stop", 2), palletised];
    for (asked, millis) in orders.iter().flat_map(|asked| [1, 30, 200].map(|millis| (asked, millis))) {
        let asked = timed(asked.clone(), millis);
        let first = loadwright::pack(&asked).unwrap();
        let token = &first.replay_token;
        assert!((1..400).contains(&token.len()), "{token}");
        assert!(loadwright::pack(&with_token(&asked, token)).unwrap() == first, "{token} after {millis} ms");
    }
}

#[test]
fn a_token_of_another_order_is_refused() {
    let [own, other] = [3, 4].map(|pieces| request([cubes("cube", pieces)], [truck([4000, 1000, 1000])]));
    assert_refused(&with_token(&other, &plan(&own).replay_token), "options.replay_token");
    assert_refused(&with_token(&own, "not a token"), "options.replay_token");
}
