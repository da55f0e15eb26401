//! The plan that gives each of some clients a twin.

use std::sync::Arc;

use super::{Action, Order, Plan, Step};
use crate::model::client::draft::Draft;
use crate::model::fleet::{Entry, Fleet};
use crate::model::instance::user::User;

const SHARED_NAME: &str = "Another client has this name, and will seem to have a successor too.";

impl Plan {
    /// A client that has a successor gets no other, so that applying twice does no harm.
    pub fn of_rotation(ids: &[String], fleet: &Fleet, user: &User) -> Self {
        let step = |entry: &Arc<Entry>| {
            let (old, name) = (&entry.client, entry.client.label());
            match Draft::twin_of(old, fleet).validate(user) {
                _ if entry.successor.is_some() => Step::left_over(entry),
                Ok(client) => {
                    let order =
                        Order { client, consumer: None, namespace: None, secret_name: None };
                    let mut step = Step::ordering(order, name, Some(old), fleet);
                    step.warnings
                        .extend(fleet.named(&entry.name).nth(1).map(|_| SHARED_NAME.into()));
                    step
                }
                Err(errors) => {
                    let details = [errors.role, errors.lifetime]
                        .into_iter()
                        .filter(|error| !error.is_empty());
                    let advice =
                        "Its twin needs other settings: use the form on the client's own page."
                            .into();
                    Step {
                        client: Some(old.clone()),
                        ..Step::new(Action::Error, name, details.chain([advice]).collect())
                    }
                }
            }
        };
        Self { steps: ids.iter().filter_map(|id| fleet.get(id)).map(step).map(Arc::new).collect() }
    }
}
