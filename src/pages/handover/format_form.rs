//! The state behind `FormatFields`: the chosen format and its options. The view that shows the
//! fields owns it.

use leptos::prelude::*;

use crate::browser::{clock, crypto};
use crate::model::client::Client;
use crate::model::handover::destination::DestinationCells;
use crate::model::handover::kubernetes::{NameError, parse_namespace, parse_secret_name};
use crate::model::handover::sealing::{Certificate, SealingError};
use crate::model::handover::{
    Destination, Format, FormatOption, FormatOptions, PlannedClient, Purpose,
};
use crate::model::text::tidy;
use crate::ui::kept_signal;

#[derive(Clone, Copy)]
pub struct OfferedFormat {
    pub format: &'static Format,
    pub suits_client: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum FormatChoice {
    Same(&'static Format),
    EachOwn,
}

#[derive(Clone, PartialEq)]
pub struct Snapshot(
    Vec<&'static Format>,
    Option<FormatOptions>,
    Option<Result<Certificate, SealingError>>,
);

#[derive(Clone, Copy)]
pub struct FormatForm {
    offered: StoredValue<Vec<OfferedFormat>>,
    /// One destination for each client.
    destinations: StoredValue<Vec<Destination>>,
    choice: RwSignal<FormatChoice>,
    /// The options as typed, before the names are validated.
    typed: RwSignal<FormatOptions>,
    pem: RwSignal<String>,
    certificate: Memo<Option<Result<Certificate, SealingError>>>,
}

impl FormatForm {
    /// Starts with the format and the names of `known`, which the user can change.
    pub fn for_client(
        client: &Client,
        purpose: Option<&'static Purpose>,
        known: &Destination,
    ) -> Self {
        let destination = Destination { format: known.format, ..Destination::default() };
        let typed = known.options(&FormatOptions::default());
        Self::new(offers(client, Purpose::of(client, purpose)), vec![destination], typed)
    }

    /// Offers the formats in the order that suits the first client.
    pub fn for_run(planned: &[&PlannedClient]) -> Option<Self> {
        let first = planned.first()?;
        let client = first.client.preview();
        let destinations = planned.iter().map(|planned| planned.destination.clone()).collect();
        Some(Self::new(
            offers(&client, Purpose::of(&client, first.purpose)),
            destinations,
            FormatOptions::default(),
        ))
    }

    fn new(
        offered: Vec<OfferedFormat>,
        destinations: Vec<Destination>,
        typed: FormatOptions,
    ) -> Self {
        let pem = kept_signal(String::new());
        Self {
            offered: StoredValue::new(offered),
            choice: kept_signal(first_choice(&destinations)),
            destinations: StoredValue::new(destinations),
            typed: kept_signal(typed),
            pem,
            certificate: Memo::new(move |_| read_certificate(&pem.read())),
        }
    }

    /// The formats that suit the client come first.
    pub fn offered(self) -> Vec<OfferedFormat> {
        self.offered.get_value()
    }

    pub fn choice(self) -> FormatChoice {
        self.choice.get()
    }

    pub fn choose(self, choice: FormatChoice) {
        self.choice.set(choice);
    }

    pub fn format_for(self, destination: &Destination) -> &'static Format {
        match self.choice() {
            FormatChoice::Same(format) => format,
            FormatChoice::EachOwn => destination.format,
        }
    }

    /// The formats in use, without duplicates, in the order of the clients.
    pub fn formats(self) -> Vec<&'static Format> {
        let mut formats = Vec::new();
        for format in self.destinations.read_value().iter().map(|own| self.format_for(own)) {
            if !formats.contains(&format) {
                formats.push(format);
            }
        }
        formats
    }

    /// The format in use, for a form that has only one client.
    pub fn format(self) -> &'static Format {
        self.formats().first().copied().unwrap_or(Format::best_for(None))
    }

    /// Whether any client's format needs `option` and that client's row does not supply it.
    pub fn asks_for(self, option: FormatOption) -> bool {
        let lacks = |own: &Destination| self.format_for(own).has(option) && !own.supplies(option);
        self.destinations.read_value().iter().any(lacks)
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

    /// Where the file for `destination` goes, with the user's choices.
    pub fn delivered(self, destination: &Destination) -> Option<DestinationCells> {
        Some(DestinationCells::of(destination, self.format_for(destination), &self.options()?))
    }

    /// Everything that decides the content of the files.
    pub fn snapshot(self) -> Snapshot {
        let formats =
            self.destinations.read_value().iter().map(|own| self.format_for(own)).collect();
        Snapshot(formats, self.options(), self.certificate())
    }

    pub fn pem(self) -> String {
        self.pem.get()
    }

    pub fn type_pem(self, pem: String) {
        self.pem.set(pem);
    }

    pub fn lacks_certificate(self) -> bool {
        self.asks_for(FormatOption::SealingCertificate)
            && !matches!(self.certificate(), Some(Ok(_)))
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

/// Rows with different certificates start as "Each client's own", because a single format would
/// suggest that all of them go to one cluster.
fn first_choice(destinations: &[Destination]) -> FormatChoice {
    let Some(first) = destinations.first() else { return FormatChoice::EachOwn };
    let is_alike = |other: &Destination| {
        other.format == first.format
            && (!first.is_sealed() || other.certificate == first.certificate)
    };
    if destinations.iter().all(is_alike) {
        FormatChoice::Same(first.format)
    } else {
        FormatChoice::EachOwn
    }
}

fn read_certificate(typed: &str) -> Option<Result<Certificate, SealingError>> {
    if !crypto::is_available() {
        return Some(Err(SealingError::PlainHttp));
    }
    let pem = tidy(typed);
    if pem.is_empty() { None } else { Some(Certificate::parse(&pem, clock::server_now())) }
}
