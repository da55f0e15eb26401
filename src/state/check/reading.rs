//! The checks that only read from the instance.

use super::Recorder;
use crate::api::{self, ApiError};
use crate::browser::clock;
use crate::model::check::{Check, Grade, Graded, Observed, grading};
use crate::model::client::Client;
use crate::model::instance::Instance;
use crate::state::session::Session;

pub fn grade_error(error: &ApiError) -> Graded {
    grading::unexpected(error.observed())
}

/// Returns the clients if the list is reliable enough to confirm that a test client was deleted.
pub async fn check(state: Session, recorder: Recorder) -> Option<Vec<Client>> {
    let instance = &*state.instance();
    let user = api::session::current_user(instance).await;
    let session = match &user {
        Ok(Some(_)) => Grade::Passed.because(message!("The server returned the signed-in user.")),
        Ok(None) => Grade::Failed.because(Observed::NoSession),
        Err(error) => grade_error(error),
    };
    let has_session = recorder.record(Check::Session, session);
    let may_manage = user
        .ok()
        .flatten()
        .is_some_and(|user| recorder.record(Check::Role, grading::user_role(&user)));

    let version = api::session::version(instance).await;
    recorder.record(Check::Version, version.as_ref().map_or_else(grade_error, grading::version));
    if let Ok(version) = &version {
        state.note_version(version.clone());
    }
    if has_session {
        let roles = api::session::roles(instance).await;
        recorder.record(Check::Roles, roles.as_deref().map_or_else(grade_error, grading::roles));
    }
    let clients = if may_manage { check_list(instance, recorder).await } else { None };
    if has_session || version.is_ok() {
        let lead_seconds = clock::on_server(clock::now_ms()).map(|now| now - clock::now());
        recorder.record(Check::Clock, grading::clock(lead_seconds));
    }
    clients
}

async fn check_list(instance: &Instance, recorder: Recorder) -> Option<Vec<Client>> {
    let list = api::clients::list(instance).await;
    let graded =
        list.as_ref().map_or_else(grade_error, |list| grading::list(&list.clients, list.shape));
    let is_sound = recorder.record(Check::List, graded);
    let list = list.ok()?;
    let is_whole = recorder.record(Check::Paging, grading::paging(list.shape));
    (is_sound && is_whole).then_some(list.clients)
}
