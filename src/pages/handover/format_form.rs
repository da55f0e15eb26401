//! The state behind `FormatFields`: the chosen format and its options. The view that shows the
//! fields owns it.

use crate::browser::crypto;
use crate::model::handover::kubernetes::{NameError, parse_namespace, parse_secret_name};
use crate::model::handover::sealing::{Certificate, SealingError};
use crate::model::handover::{Destination, Format, FormatOption, FormatOptions, Purpose};
use crate::pages::prelude::*;

#[derive(Clone, Copy)]
pub struct OfferedFormat {
    pub format: &'static Format,
    pub suits_client: bool,
}

#[derive(Clone, Copy)]
pub struct FormatForm {
    offered: StoredValue<Vec<OfferedFormat>>,
    format: RwSignal<&'static Format>,
    /// The options as typed, before the names are validated.
    typed: RwSignal<FormatOptions>,
    pem: RwSignal<String>,
    certificate: Memo<Option<Result<Certificate, SealingError>>>,
}

impl FormatForm {
    /// Starts with the format and the names of `known`, which the user can change.
    pub fn new(
        client: &Client,
        purpose: Option<&'static Purpose>,
        known: &Destination,
        has_secret: bool,
    ) -> Self {
        let mut offered = offers(client, Purpose::of(client, purpose));
        offered.retain(|offer| has_secret || offer.format.is_code);
        let is_offered = has_secret || known.format.is_code;
        let pem = kept_signal(String::new());
        Self {
            offered: StoredValue::new(offered),
            format: kept_signal(if is_offered { known.format } else { Format::best_for(None) }),
            typed: kept_signal(known.options(&FormatOptions::default())),
            pem,
            certificate: Memo::new(move |_| read_certificate(&pem.read())),
        }
    }

    /// The formats that suit the client come first.
    pub fn offered(self) -> Vec<OfferedFormat> {
        self.offered.get_value()
    }

    pub fn format(self) -> &'static Format {
        self.format.get()
    }

    pub fn choose(self, format: &'static Format) {
        self.format.set(format);
    }

    pub fn asks_for(self, option: FormatOption) -> bool {
        self.format().has(option)
    }

    pub fn typed(self) -> FormatOptions {
        self.typed.get()
    }

    pub fn edit(self, change: impl FnOnce(&mut FormatOptions)) {
        self.typed.update(change);
    }

    pub fn namespace(self) -> Result<String, NameError> {
        parse_namespace(&self.typed.read().namespace)
    }

    pub fn secret_name(self) -> Result<String, NameError> {
        parse_secret_name(&self.typed.read().secret_name)
    }

    /// None while a field that the format needs is invalid.
    pub fn options(self) -> Option<FormatOptions> {
        // Start from the default names, because a hidden field may still hold an invalid name.
        let FormatOptions { namespace, secret_name, .. } = FormatOptions::default();
        let mut options = FormatOptions { namespace, secret_name, ..self.typed() };
        options.is_secret_name_given &= self.asks_for(FormatOption::SecretName);
        if self.asks_for(FormatOption::Namespace) {
            options.namespace = self.namespace().ok()?;
        }
        if self.asks_for(FormatOption::SecretName) {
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

    /// None until a certificate is entered, and when the format does not need one.
    pub fn certificate(self) -> Option<Result<Certificate, SealingError>> {
        if self.asks_for(FormatOption::SealingCertificate) { self.certificate.get() } else { None }
    }
}

fn offers(client: &Client, purpose: Option<&'static Purpose>) -> Vec<OfferedFormat> {
    let offer = |format: &'static Format| {
        let is_own = purpose.is_some_and(|purpose| purpose.formats.contains(&format));
        let suits_client = is_own || format.objections_to_client(client).is_empty();
        OfferedFormat { format, suits_client }
    };
    let offers = Format::all_for(purpose).into_iter().map(offer);
    let (suitable, others): (Vec<_>, Vec<_>) = offers.partition(|offer| offer.suits_client);
    [suitable, others].concat()
}

fn read_certificate(typed: &str) -> Option<Result<Certificate, SealingError>> {
    if !crypto::is_available() {
        return Some(Err(SealingError::PlainHttp));
    }
    let pem = tidy(typed);
    if pem.is_empty() { None } else { Some(Certificate::parse(&pem, clock::server_now())) }
}
