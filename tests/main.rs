//! The whole system: real processes, sockets and files, all on loopback.

mod demo;
mod faults;
mod gateways;
mod harness;
mod main_job;
mod poor_link;
mod refusals;
mod released;
mod roads;
