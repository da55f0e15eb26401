//! The state that outlives a screen, with one folder for each subject. Pages use only its methods.
//!
//! `State` is all that the sign-in screen and the list need. `work::Work` has everything else.

pub mod check;
pub mod import;
pub mod list;
pub mod probes;
pub mod runner;
pub mod session;
pub mod tester;
mod turns;
mod wait;
pub mod work;
pub mod writes;

use std::sync::Arc;

use leptos::prelude::*;

use self::list::Clients;
use self::list::freshness::Freshness;
use self::list::place::Place;
use self::session::Session;
use self::session::network::Network;
use self::session::router::Router;
use self::session::toast::Toast;
use crate::browser::title;
use crate::model::instance::Instance;

#[derive(Clone, Copy)]
pub struct State {
    pub router: Router,
    pub toast: Toast,
    pub network: Network,
    pub session: Session,
    pub clients: Clients,
    pub freshness: Freshness,
    pub place: Place,
}

impl State {
    pub fn start(instance: Instance) -> Self {
        title::change(|title| title.host = instance.host().into());
        let instance = Arc::new(instance);
        let network = Network::new(instance.clone());
        let session = Session::new(instance, network);
        let clients = Clients::new(session, network);
        let freshness = Freshness::new(session, clients);
        let state = Self {
            router: Router::new(),
            toast: Toast::default(),
            network,
            session,
            clients,
            freshness,
            place: Place::default(),
        };
        session.on_user_change(move || {
            clients.clear();
            state.place.clear();
            state.toast.clear();
            state.router.forget_private_search();
        });
        Effect::new(move || title::change(|title| title.label = clients.instance_label()));
        Effect::new(move || clients.set_proof(state.router.proof()));
        freshness.watch(network);
        provide_context(state);
        state
    }

    pub fn get() -> Self {
        expect_context()
    }
}
