//! Making, changing, importing and listing requests.

use std::path::PathBuf;

use aqala_core::case::{Act, Fix, Mission, Need, Request, Status};
use aqala_core::codebook::Codebook;
use aqala_core::device::{RequestDraft, RequestUpdate};
use aqala_core::exchange::{DateOrder, ImportOptions};
use aqala_core::geo::Position;
use aqala_core::{CaseId, Device, Result, Timestamp};
use clap::Args;
use serde_json::{Map, Value, json};

use super::Context;
use crate::arguments::{self, Amount, by_need, need_codes};
use crate::output::{age, count, fields, table};

#[derive(Args)]
struct Details {
    /// Where help is needed
    #[arg(long, value_name = "LAT,LON", allow_hyphen_values = true)]
    at: Option<Position>,
    /// How far off the position may be
    #[arg(long, value_name = "METRES", requires = "at", allow_negative_numbers = true)]
    accuracy: Option<i32>,
    /// The place in words; enough on its own
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    landmark: Option<String>,
    /// food, medical, shelter, transfer or debris, with its severity
    #[arg(long, value_name = "KIND=0..10", value_parser = arguments::amount)]
    need: Vec<Amount>,
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    people: Option<i32>,
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    note: Option<String>,
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    contact: Option<String>,
    /// Of the person who needs help
    #[arg(long)]
    name: Option<String>,
}

impl Details {
    fn read(self, device: &Device) -> Result<RequestDraft> {
        let needs = by_need(&device.settings()?.codebook, &self.need, |code, severity| Need { code, severity })?;
        let mut draft = RequestDraft::new(needs, self.at.map(|at| Fix { accuracy_metres: self.accuracy, ..at.into() }));
        (draft.landmark, draft.people) = (self.landmark, self.people);
        (draft.note, draft.contact, draft.name) = (self.note, self.contact, self.name);
        Ok(draft)
    }
}

#[derive(Args)]
pub struct Ask {
    #[command(flatten)]
    details: Details,
    /// The position is theirs, not this device's
    #[arg(long)]
    for_someone_else: bool,
}

impl Ask {
    pub fn run(self, context: &Context) -> Result<()> {
        let device = context.device()?;
        let mut draft = self.details.read(&device)?;
        draft.for_someone_else = self.for_someone_else;
        show_state(context, &device, &device.ask(&draft)?)
    }
}

/// The argument of every command that acts on one case.
#[derive(Args)]
pub struct Id {
    /// The id, or enough of its start
    id: String,
}

impl Id {
    pub fn find(&self, context: &Context) -> Result<(Device, CaseId)> {
        let device = context.device()?;
        device.find_case(&self.id).map(|id| (device, id))
    }

    /// Runs an action on the request and prints its new state.
    pub fn act(&self, context: &Context, action: impl FnOnce(&Device, CaseId) -> Result<Request>) -> Result<()> {
        let (device, id) = self.find(context)?;
        show_state(context, &device, &action(&device, id)?)
    }
}

#[derive(Args)]
pub struct Update {
    #[command(flatten)]
    id: Id,
    #[command(flatten)]
    details: Details,
    /// A need that has passed
    #[arg(long, value_name = "KIND")]
    drop_need: Vec<String>,
}

impl Update {
    pub fn run(self, context: &Context) -> Result<()> {
        self.id.act(context, |device, id| {
            let (new, mut update) = (self.details.read(device)?, RequestUpdate::default());
            (update.needs, update.fix, update.landmark, update.people) = (new.needs, new.fix, new.landmark, new.people);
            (update.note, update.contact, update.name) = (new.note, new.contact, new.name);
            update.drop_needs = need_codes(&device.settings()?.codebook, &self.drop_need)?;
            device.update_request(id, &update)
        })
    }
}

#[derive(Args)]
pub struct Confirm {
    #[command(flatten)]
    id: Id,
}

impl Confirm {
    pub fn run(self, context: &Context) -> Result<()> {
        self.id.act(context, Device::confirm_request)
    }
}

#[derive(Args)]
pub struct Cancel {
    #[command(flatten)]
    id: Id,
}

impl Cancel {
    pub fn run(self, context: &Context) -> Result<()> {
        self.id.act(context, Device::cancel_request)
    }
}

#[derive(Args)]
pub struct Import {
    file: PathBuf,
    /// Read 03/04/2024 as 3 April, where the file leaves it open
    #[arg(long, conflicts_with = "month_first")]
    day_first: bool,
    /// Read 03/04/2024 as March 4
    #[arg(long)]
    month_first: bool,
    /// The zone of times that name none, in minutes east of UTC
    #[arg(long, value_name = "MINUTES", default_value_t = 0, allow_negative_numbers = true)]
    utc_offset: i32,
    /// Such as windows-1256, where it is not detected rightly
    #[arg(long)]
    encoding: Option<String>,
}

impl Import {
    pub fn run(self, context: &Context) -> Result<()> {
        let mut options = ImportOptions::default();
        options.date_order =
            self.day_first.then_some(DateOrder::DayFirst).or(self.month_first.then_some(DateOrder::MonthFirst));
        (options.utc_offset_minutes, options.encoding) = (self.utc_offset, self.encoding);
        let imported =
            context.device()?.import(&arguments::read_file(&self.file, 128)?, &options, &context.out.progress())?;
        context.out.show(&imported, || {
            let (rows, rejected) = (count(imported.rows, "row"), imported.rejected.len());
            let summary =
                format!("{rows}: {} added, {} unchanged, {rejected} rejected.", imported.added, imported.unchanged);
            let rejections = imported.rejected.iter().map(|it| format!("Row {}: {}", it.row, it.reason));
            [summary].into_iter().chain(imported.warnings.clone()).chain(rejections).collect::<Vec<_>>().join("\n")
        })
    }
}

#[derive(Args)]
pub struct List {
    /// open, accepted, done or closed
    #[arg(long)]
    status: Option<Status>,
    /// Only those with no position
    #[arg(long)]
    unlocated: bool,
}

impl List {
    pub fn run(self, context: &Context) -> Result<()> {
        let device = context.device()?;
        let (mut requests, codebook, now) = (device.requests(self.status)?, device.settings()?.codebook, device.now()?);
        requests.retain(|request| !self.unlocated || request.fix.is_none());
        let listed: Vec<Value> =
            requests.iter().filter(|_| context.out.json).map(|it| as_json(it, &codebook)).collect();
        context.out.show(&listed, || {
            let rows = requests.iter().map(|request| {
                let (needs, asked) = (needs(request, &codebook), age(request.asked_at, now));
                [
                    request.id.short(),
                    request.progress.name().to_owned(),
                    needs,
                    request.people.to_string(),
                    asked,
                    place(request),
                    flags(request),
                ]
            });
            table("No requests.", ["ID", "STATE", "NEEDS", "PEOPLE", "ASKED", "WHERE", ""], rows)
        })
    }
}

#[derive(Args)]
pub struct Show {
    #[command(flatten)]
    id: Id,
}

impl Show {
    pub fn run(self, context: &Context) -> Result<()> {
        let (device, id) = self.id.find(context)?;
        let (request, codebook, now) = (device.request(id)?, device.settings()?.codebook, device.now()?);
        context.out.show(&as_json(&request, &codebook), || {
            let about = fields([
                ("Request", Some(format!("{id}  {}  {}", request.progress.name(), flags(&request)))),
                ("Where", Some(place(&request))),
                ("Accuracy", request.fix.and_then(|fix| fix.accuracy_metres).map(|metres| format!("{metres} m"))),
                ("Landmark", request.landmark.clone().filter(|_| request.fix.is_some())),
                ("People", Some(request.people.to_string())),
                (
                    "Asked",
                    Some(format!("{}; last confirmed {}", age(request.asked_at, now), age(request.confirmed_at, now))),
                ),
                ("Name", request.name.clone()),
                ("Contact", request.contact.clone()),
                ("Note", request.note.clone()),
            ]);
            request.missions.iter().fold(about, |text, mission| text + "\n\n" + &story(mission, &codebook, now))
        })
    }
}

pub fn show_state(context: &Context, device: &Device, request: &Request) -> Result<()> {
    let codebook = device.settings()?.codebook;
    context.out.show(&as_json(request, &codebook), || {
        let missions: Vec<String> = request.missions.iter().map(|mission| state(mission, &codebook)).collect();
        format!(
            "Request {}: {} ({}). {}",
            request.id.short(),
            request.progress.name(),
            missions.join(", "),
            flags(request)
        )
        .trim_end()
        .to_owned()
    })
}

/// All of the view, with the position flat and needs by key.
pub fn as_json(request: &Request, codebook: &Codebook) -> Value {
    let mut value = json!(request);
    let needs: Map<String, Value> =
        request.needs.iter().map(|need| (codebook.need_key(need.code), need.severity.into())).collect();
    value["needs"] = needs.into();
    value["lat"] = request.position().map(|at| at.lat).into();
    value["lon"] = request.position().map(|at| at.lon).into();
    value
}

pub fn needs(request: &Request, codebook: &Codebook) -> String {
    let needs = request.needs.iter().map(|need| format!("{}={}", codebook.need_key(need.code), need.severity));
    if request.needs.is_empty() { "unknown".to_owned() } else { needs.collect::<Vec<_>>().join(" ") }
}

fn place(request: &Request) -> String {
    let words = || request.landmark.as_ref().or(request.note.as_ref()).map(|words| words.chars().take(40).collect());
    request.position().map(|at| at.to_string()).or_else(words).unwrap_or_default()
}

fn flags(request: &Request) -> String {
    let flags = [
        (request.critical, "CRITICAL"),
        (request.fix.is_none(), "unlocated"),
        (request.outside_area, "outside the area"),
        (!request.verified, "unverified"),
        (request.texts_awaited, "text to follow"),
        (request.erased, "erased"),
    ];
    flags.iter().filter(|(set, _)| *set).map(|(_, name)| *name).collect::<Vec<_>>().join(", ")
}

fn state(mission: &Mission, codebook: &Codebook) -> String {
    let holder = mission.holder.map(|holder| format!(" by {}", holder.short())).unwrap_or_default();
    format!("{} {}{holder}", codebook.need_key(mission.need), format!("{:?}", mission.state).to_lowercase())
}

fn story(mission: &Mission, codebook: &Codebook, now: Timestamp) -> String {
    mission.history.iter().fold(
        format!("{}, severity {}", state(mission, codebook), mission.severity),
        |text, event| {
            let act = match event.act {
                Act::Accept => "accepted".to_owned(),
                Act::Suspend { reason } => format!("suspended ({})", reason.name()),
                Act::Finish { outcome } => outcome.name().to_owned(),
                _ => "reopened".to_owned(),
            };
            let note = event.note.as_ref().map(|note| format!(": {note}")).unwrap_or_default();
            format!("{text}\n  {}, {}: {act}{note}", age(event.at, now), event.by.short())
        },
    )
}
