use std::fs;
use std::process::Command;

use loadwright::v1::{Format, Load, PackOrderRequest, PackOrderResponse, Plan, RenderPlanRequest};
use serde_json::json;

use crate::harness::{Files, Server, orders};
use crate::limits::faulty_fields;

fn to_render(request: &PackOrderRequest, plan: &Plan, format: Format) -> RenderPlanRequest {
    let PackOrderRequest {
        order,
        vehicles,
        constraints,
        options,
        loaded,
        pallets,
        built_pallets,
        previous,
        pinned,
    } = request.clone();
    let (plan, format) = (Some(plan.clone()), format.into());
    RenderPlanRequest {
        order,
        vehicles,
        constraints,
        options,
        loaded,
        plan,
        format,
        pallets,
        built_pallets,
        previous,
        pinned,
        language: String::new(),
    }
}

fn drawn(request: &PackOrderRequest, plan: &Plan, flag: &str) -> String {
    let (files, answer) = (Files::new(), PackOrderResponse { plan: Some(plan.clone()) });
    let inputs = [("request.json", json!(request)), ("plan.json", json!(answer))];
    let mut draw = Command::new(env!("CARGO_BIN_EXE_loadwright"));
    draw.arg("draw").args(inputs.map(|(name, json)| files.write(name, &json.to_string())));
    let out = files.0.path().join("out");
    assert!(draw.arg(flag).arg(&out).output().unwrap().status.success());
    fs::read_to_string(out).unwrap()
}

#[tokio::test]
async fn every_way_in_gives_the_documents_of_the_command_line() {
    let server = Server::start(&[]);
    let mut small = orders::small(1);
    orders::options(&mut small).list_gaps = true;
    orders::lines(&mut small)[0].length_mm = 9_000;
    for request in [small, orders::bulky()] {
        let plan = server.pack(request.clone()).await.unwrap();
        for (format, flag, media_type) in
            [(Format::Html, "--html", "text/html"), (Format::Csv, "--csv", "text/csv")]
        {
            let render = to_render(&request, &plan, format);
            let answer = server.client().render_plan(render.clone()).await.unwrap().into_inner();
            assert!(
                answer.media_type.starts_with(media_type) && answer.content == drawn(&request, &plan, flag)
            );
            assert!(server.post("/v1/render", &[], &render).await.json() == json!(answer));
            assert!(loadwright::render(&render).unwrap() == answer);
        }
    }
    server.until_no_memory_is_claimed().await;
}

#[test]
fn an_edited_plan_is_judged_anew_and_text_stays_text() {
    let mut request = orders::small(1);
    orders::lines(&mut request)[0].name = "<img src=x>".into();
    let mut plan = loadwright::pack(&request).unwrap();
    plan.loads[0].placements[19].x_mm = 9_000;
    let broken = loadwright::check(&crate::harness::to_check(&request, &plan)).unwrap().violations;
    let page = loadwright::render(&to_render(&request, &plan, Format::Unspecified)).unwrap().content;
    assert!(page.contains(broken[0].message.rsplit('"').next().unwrap()) && !page.contains("<img src=x>"));
}

#[tokio::test]
async fn a_bad_request_names_its_field() {
    let (server, request) = (Server::start(&[]), orders::small(1));
    let plan = server.pack(request.clone()).await.unwrap();
    let sound = to_render(&request, &plan, Format::Html);

    let mut unknown = plan.clone();
    unknown.loads[0].placements[2].item_id = "other".into();
    let one_piece = |step: usize| Load {
        placements: vec![plan.loads[0].placements[step % 2].clone()],
        ..plan.loads[0].clone()
    };
    let endless = Plan { loads: (0..5_001).map(one_piece).collect(), ..Plan::default() };
    // Loads with cargo aboard share no sheet, however alike they are.
    let mut aboard = PackOrderRequest { loaded: vec![one_piece(0); 5_001], ..request.clone() };
    aboard.vehicles[0].count = None;
    orders::lines(&mut aboard).iter_mut().for_each(|item| item.quantity = Some(5_001));
    let alike = Plan { loads: aboard.loaded.clone(), ..Plan::default() };
    for (render, field) in [
        (RenderPlanRequest { plan: None, ..sound.clone() }, "plan"),
        (RenderPlanRequest { format: 9, ..sound.clone() }, "format"),
        (RenderPlanRequest { plan: Some(unknown), ..sound.clone() }, "plan.loads[0].placements[2].item_id"),
        (RenderPlanRequest { plan: Some(endless), ..sound.clone() }, "plan.loads"),
        (to_render(&aboard, &alike, Format::Html), "plan.loads"),
    ] {
        let status = server.client().render_plan(render).await.map(drop).unwrap_err();
        assert_eq!(faulty_fields(&status), [field]);
    }
}
