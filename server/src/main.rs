//! The `aqala` program: one device's command line, its relay, and the demo.

mod arguments;
mod commands;
mod demo;
mod output;
mod qr;
mod web;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

/// Disaster relief that works when the network does not.
#[derive(Parser)]
#[command(name = "aqala", version)]
struct Cli {
    /// The folder that holds this device [default: .aqala in the home folder]
    #[arg(long, global = true, env = "AQALA_DEVICE", value_name = "DIR")]
    data: Option<PathBuf>,
    /// Print one JSON value
    #[arg(long, global = true)]
    json: bool,
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let folder = cli.data.unwrap_or_else(|| std::env::home_dir().unwrap_or_default().join(".aqala"));
    match cli.command.run(&commands::Context { folder, out: output::Output { json: cli.json } }) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("aqala: {}", output::printable(&error.to_string()));
            ExitCode::FAILURE
        }
    }
}
