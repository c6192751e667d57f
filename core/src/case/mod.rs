//! What the log means. Each view is a pure fold of one document's set of changes: the order in which they arrived,
//! and what their authors' clocks said, decide nothing.

mod attachments;
pub(crate) mod member;
pub(crate) mod mission;
pub(crate) mod report;
pub(crate) mod request;
pub(crate) mod revocation;
pub(crate) mod settings;
pub(crate) mod values;

use serde::{Deserialize, Serialize};

pub(crate) use attachments::{Blobs, ERASED, attachments};
pub use member::{Fatigue, Member, Skill, Stock, Tour, TourStop};
pub use mission::{Act, Mission, MissionEvent, MissionState, Outcome, SuspendReason};
pub use report::{Photo, Report};
pub use request::{Delivery, Fix, Need, Progress, Request, Status};
pub use settings::Settings;

use crate::CaseId;
use crate::geo::Position;
use crate::log::{Address, History, Kind};

/// Stored views of another version are rebuilt from the log. Raise it whenever a view's fields or a fold change.
pub(crate) const VIEW_VERSION: i64 = 1;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum View {
    Request(Box<Request>),
    Report(Box<Report>),
    Member(Box<Member>),
    Settings(Box<settings::Stored>),
}

/// One document, with all that its fold may look at.
pub(crate) struct Document<'a> {
    pub id: CaseId,
    pub address: Address,
    pub history: &'a History,
    pub blobs: &'a Blobs,
}

impl View {
    /// There is no view of a kind that this release does not know, or until the opening change has arrived.
    pub fn fold(document: &Document) -> Option<Self> {
        match document.address.kind {
            Kind::REQUEST => Request::fold(document).map(Box::new).map(Self::Request),
            Kind::RECOGNITION | Kind::PATH | Kind::RESOURCE => Report::fold(document).map(Box::new).map(Self::Report),
            Kind::MEMBER => Member::fold(document).map(Box::new).map(Self::Member),
            _ if document.address == Address::SETTINGS => {
                Some(Self::Settings(Box::new(settings::Stored::fold(document.history))))
            }
            _ => None,
        }
    }

    /// Where it is, for syncing by area. Hazards and depots go everywhere, since routes leave an area.
    pub fn position(&self) -> Option<Position> {
        match self {
            Self::Request(request) => request.position(),
            Self::Report(report) if report.group == crate::codebook::Group::Recognition => Some(report.position()),
            _ => None,
        }
    }
}
