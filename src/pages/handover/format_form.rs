//! The state behind `FormatFields`: the chosen format and its options. The view that shows the
//! fields owns it.

use crate::browser::crypto;
use crate::model::handover::kubernetes::{parse_namespace, parse_secret_name};
use crate::model::handover::sealing::{Certificate, SealingError};
use crate::model::handover::{Destination, Format, FormatOption};
use crate::pages::prelude::*;

#[derive(Clone, Copy)]
pub struct FormatForm {
    known: StoredValue<Destination>,
    /// Its names are as typed, and may not be valid.
    pub typed: RwSignal<Destination>,
    pub format: RwSignal<&'static Format>,
    pub pem: RwSignal<String>,
    /// None until a certificate is entered, and when the format does not need one.
    pub certificate: Memo<Option<Result<Arc<Certificate>, SealingError>>>,
}

impl FormatForm {
    /// Starts with the format and the names of `known`, which the user can change.
    pub fn new(known: Destination, has_secret: bool) -> Self {
        let is_offered = has_secret || known.format.is_code;
        let format = kept_signal(if is_offered { known.format } else { Format::best_for(None) });
        let pem = kept_signal(String::new());
        let certificate =
            Memo::new(
                move |_| {
                    if format.get().is_sealed() { read_certificate(&pem.read()) } else { None }
                },
            );
        let typed = kept_signal(known.clone());
        Self { known: StoredValue::new(known), typed, format, pem, certificate }
    }

    pub fn asks_for(self, option: FormatOption) -> bool {
        self.format.get().has(option)
    }

    /// None while a field that the format needs is invalid. A hidden field does not count.
    pub fn destination(self) -> Option<Destination> {
        let (known, typed, format) = (self.known.get_value(), self.typed.get(), self.format.get());
        let namespace = match format.has(FormatOption::Namespace) {
            true => Some(parse_namespace(typed.namespace()).ok()?),
            false => known.namespace,
        };
        let is_given = |name: &&str| format.has(FormatOption::SecretName) && !tidy(name).is_empty();
        let secret_name = typed.secret_name.as_deref().filter(is_given).map(parse_secret_name);
        Some(Destination {
            format,
            cluster: known.cluster.filter(|_| format.rollout_word().is_some()),
            namespace,
            secret_name: secret_name.transpose().ok()?,
            certificate: self.certificate.get().and_then(Result::ok),
            ..typed
        })
    }
}

fn read_certificate(typed: &str) -> Option<Result<Arc<Certificate>, SealingError>> {
    if !crypto::is_available() {
        return Some(Err(SealingError::PlainHttp));
    }
    let pem = Some(tidy(typed)).filter(|pem| !pem.is_empty())?;
    Some(Certificate::parse(&pem, clock::server_now()).map(Arc::new))
}
