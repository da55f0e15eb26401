//! The format of a hand-over and the fields that it asks for. It belongs to the view that shows it.

use leptos::prelude::*;

use crate::browser::{clock, crypto};
use crate::model::client::Client;
use crate::model::handover::kubernetes::{NameError, parse_namespace, parse_secret_name};
use crate::model::handover::sealing::{Certificate, SealingError};
use crate::model::handover::{Format, Options, Purpose, Setting};
use crate::model::text::tidy;

#[derive(Clone, Copy)]
pub struct OfferedFormat {
    pub format: &'static Format,
    pub suits_client: bool,
}

#[derive(Clone, Copy)]
pub struct FormatForm {
    offered: StoredValue<Vec<OfferedFormat>>,
    format: RwSignal<&'static Format>,
    /// With the names as they were typed.
    typed: RwSignal<Options>,
    pem: RwSignal<String>,
    certificate: Memo<Option<Result<Certificate, SealingError>>>,
}

impl FormatForm {
    /// Starts with the best format for this client.
    pub fn new(client: &Client, purpose: Option<&'static Purpose>) -> Self {
        let purpose = Purpose::of(client, purpose);
        let offer = |format: &'static Format| {
            let is_own = purpose.is_some_and(|purpose| purpose.formats.contains(&format));
            let suits_client = is_own || format.objections_to_client(client).is_empty();
            OfferedFormat { format, suits_client }
        };
        let offers = Format::all_for(purpose).into_iter().map(offer);
        let (suitable, others): (Vec<_>, Vec<_>) = offers.partition(|offer| offer.suits_client);
        let pem = RwSignal::new(String::new());
        Self {
            offered: StoredValue::new([suitable, others].concat()),
            format: RwSignal::new(Format::best_for(purpose)),
            typed: RwSignal::default(),
            pem,
            certificate: Memo::new(move |_| read_certificate(&pem.read())),
        }
    }

    /// Those that suit the client come first.
    pub fn offered(self) -> Vec<OfferedFormat> {
        self.offered.get_value()
    }

    pub fn format(self) -> &'static Format {
        self.format.get()
    }

    pub fn choose(self, format: &'static Format) {
        self.format.set(format);
    }

    pub fn asks_for(self, setting: Setting) -> bool {
        self.format().has(setting)
    }

    pub fn typed(self) -> Options {
        self.typed.get()
    }

    pub fn edit(self, change: impl FnOnce(&mut Options)) {
        self.typed.update(change);
    }

    pub fn namespace(self) -> Result<String, NameError> {
        parse_namespace(&self.typed.read().namespace)
    }

    pub fn secret_name(self) -> Result<String, NameError> {
        parse_secret_name(&self.typed.read().secret_name)
    }

    /// None while a field that the format asks for is wrong.
    pub fn options(self) -> Option<Options> {
        let mut options =
            Options { namespace: String::new(), secret_name: String::new(), ..self.typed() };
        if self.asks_for(Setting::Namespace) {
            options.namespace = self.namespace().ok()?;
        }
        if self.asks_for(Setting::SecretName) {
            options.secret_name = self.secret_name().ok()?;
        }
        Some(options)
    }

    pub fn pem(self) -> String {
        self.pem.get()
    }

    pub fn type_pem(self, pem: String) {
        self.pem.set(pem);
    }

    /// None until one is given, and for a format that asks for none.
    pub fn certificate(self) -> Option<Result<Certificate, SealingError>> {
        if self.asks_for(Setting::SealingCertificate) { self.certificate.get() } else { None }
    }
}

fn read_certificate(typed: &str) -> Option<Result<Certificate, SealingError>> {
    if !crypto::is_available() {
        return Some(Err(SealingError::PlainHttp));
    }
    let pem = tidy(typed);
    if pem.is_empty() { None } else { Some(Certificate::parse(&pem, clock::server_now())) }
}
