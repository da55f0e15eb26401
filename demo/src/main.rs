//! A simulated Turbonomic. It shares no types with Turbokeys, so that a misreading of IBM's
//! documentation is not copied to both sides. docs/demo.md lists where the simulation has to guess.

mod auth;
mod error;
mod routes;
mod state;

use std::net::Ipv4Addr;
use std::path::PathBuf;
use std::process::ExitCode;

use axum::{Router, middleware};
use clap::Parser;
use tokio::net::TcpListener;

use crate::routes::{
    clients, controls, faults, resources, sample_report, session, site, targets, tokens,
};
use crate::state::account::ACCOUNTS;
use crate::state::{Shared, seed};

#[derive(Parser)]
#[command(version, about)]
struct Options {
    /// The loopback port to listen on; 0 takes any free one
    #[arg(long, default_value_t = 8080)]
    port: u16,
    /// How many clients to start with
    #[arg(long, default_value_t = 12, value_name = "N")]
    clients: usize,
    /// The folder that contains the Turbokeys build
    #[arg(long, default_value = "dist", value_name = "DIR")]
    site: PathBuf,
    /// Put the API and the token endpoint under this path, as a gateway would
    #[arg(long, value_name = "/PATH", value_parser = parse_prefix)]
    api_prefix: Option<String>,
    /// Serve /_demo, which tests use to turn on quirks and failures
    #[arg(long)]
    controls: bool,
}

fn parse_prefix(typed: &str) -> Result<String, &'static str> {
    let name = typed.trim().trim_matches('/');
    let is_plain =
        !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || "/_-".contains(c));
    if is_plain { Ok(format!("/{name}")) } else { Err("give a path such as /turbonomic") }
}

fn app(options: &Options) -> Router {
    let world = Shared::new(seed::clients(options.clients));
    let api = session::routes()
        .merge(clients::routes())
        .merge(resources::routes())
        .merge(targets::routes());
    let mut turbonomic = Router::new()
        .nest("/api/v3", api.clone())
        .nest("/vmturbo/rest", api)
        .merge(tokens::routes())
        .merge(session::single_sign_on_routes());
    if let Some(prefix) = &options.api_prefix {
        turbonomic = Router::new().nest(prefix, turbonomic);
    }
    let mut app = turbonomic.merge(site::routes(&options.site)).merge(sample_report::routes());
    if options.controls {
        app = app
            .layer(middleware::from_fn_with_state(world.clone(), faults::intercept))
            .nest("/_demo", controls::routes());
    }
    app.with_state(world)
}

async fn serve(options: Options) -> Result<(), String> {
    if !options.site.join("index.html").is_file() {
        return Err(format!(
            "{} holds no built panel. Run scripts/build first.",
            options.site.display()
        ));
    }
    let listener =
        TcpListener::bind((Ipv4Addr::LOCALHOST, options.port)).await.map_err(|error| {
            format!("Cannot listen on port {}: {error}. Choose another with --port.", options.port)
        })?;
    let address = listener.local_addr().map_err(|error| error.to_string())?;
    let app = app(&options);
    let logins: String = ACCOUNTS
        .iter()
        .map(|account| {
            format!("  {:<15}{:<15}{}\n", account.username, account.username, account.role)
        })
        .collect();
    println!(
        "Turbokeys, on a simulated Turbonomic: http://{address}{}/\n\n  {:<15}{:<15}Role\n{logins}\nA sample report for the Probes screen: http://{address}{}\nNothing is saved. Stop with Ctrl+C.",
        site::PANEL_PATH,
        "Username",
        "Password",
        sample_report::PATH
    );
    let listener =
        axum::serve::ListenerExt::tap_io(listener, |stream| drop(stream.set_nodelay(true)));
    axum::serve(listener, app).await.map_err(|error| error.to_string())
}

#[tokio::main]
async fn main() -> ExitCode {
    match serve(Options::parse()).await {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}
