use crate::harness::{Files, Reply, Server};

#[tokio::test]
async fn the_app_has_a_policy_that_runs_only_its_own_scripts_and_no_frame_around_it() {
    let page = Server::start(&[]).get("/app").await;
    assert_eq!((page.status, page.header("content-type")), (200, Some("text/html; charset=utf-8")));
    let policy: Vec<_> = page.header("content-security-policy").unwrap().split("; ").collect();
    for directive in ["default-src 'none'", "connect-src 'self'", "frame-ancestors 'none'"] {
        assert!(policy.contains(&directive), "{policy:?}");
    }
    let scripts = policy.iter().find_map(|directive| directive.strip_prefix("script-src ")).unwrap();
    assert!(scripts.split(' ').all(|source| source.starts_with("'sha256-")), "{scripts}");
}

#[tokio::test]
async fn the_app_needs_the_token_and_can_be_turned_off() {
    let files = Files::new();
    let tokens = files.write("tokens", "dock-7");
    for (enabled, admitted, refusal) in [("true", 200, "text/html"), ("false", 404, "application/json")] {
        let server = Server::start(&[("auth.tokens_file", &tokens), ("app.enabled", enabled)]);
        let refused = server.get("/app").await;
        assert_eq!((refused.status, refused.header("www-authenticate")), (401, Some("Bearer")));
        assert!(refused.header("content-type").unwrap().starts_with(refusal));
        let page = Reply::read(server.send("GET /app", &["authorization: Bearer dock-7"], b"").await).await;
        assert_eq!(page.status, admitted);
    }
}
