//! The columns of a table, which are also the keys in JSON. The parsers and the template are built
//! from `COLUMNS`, and the schema and the manual are tested against it.

use crate::i18n;
use crate::model::client::Method;
use crate::model::client::lifetime::{self, LifetimeError};
use crate::model::client::role::{self, RoleError};
use crate::model::handover::kubernetes::{NameError, parse_namespace, parse_secret_name};
use crate::model::handover::{Cluster, Destination, Format, PURPOSES, Purpose};
use crate::model::inventory::{Period, PeriodError};
use crate::model::text::{keyword, spells};

/// Every recognised heading is far shorter than this.
const MAX_HEADING_BYTES: usize = 200;

/// The parsed values of one row's cells.
#[derive(Debug, Default)]
pub struct Values {
    pub purpose: Option<&'static Purpose>,
    pub role: Option<String>,
    pub methods: Option<Vec<Method>>,
    pub lifetime_seconds: Option<u64>,
    pub format: Option<&'static Format>,
    pub destination: Destination,
    pub rotate_after: Option<Period>,
    pub instance_rotate_after: Option<Period>,
}

#[derive(Debug)]
pub struct Column {
    pub key: &'static str,
    /// Other accepted headings. Letter case, spaces and punctuation are ignored.
    other_names: &'static [&'static str],
    /// Whether the value may be an array in JSON.
    pub takes_list: bool,
    /// Parses a cell into `Values`. Empty cells are never passed to it.
    pub read: fn(&str, &mut Values) -> Result<(), ValueError>,
    /// The column's cells in the template, or None if the template omits the column.
    pub examples: Option<[&'static str; 3]>,
}

impl Column {
    /// A remark is only carried along, so its column can have any text, and can appear twice.
    pub fn is_remark(&self) -> bool {
        [&OWNER, &NOTE].contains(&self)
    }
}

impl PartialEq for Column {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

pub static COLUMNS: [&Column; 16] = [
    &NAME,
    &PURPOSE,
    &ROLE,
    &METHODS,
    &LIFETIME,
    &NAMESPACE,
    &SECRET_NAME,
    &CLUSTER,
    &FORMAT,
    &ROTATE_AFTER,
    &ID,
    &OWNER,
    &NOTE,
    &REPLACES,
    &INSTANCE_LABEL,
    &INSTANCE_ROTATE_AFTER,
];

pub static NAME: Column = Column {
    key: "name",
    other_names: &["clientName", "client"],
    takes_list: false,
    read: |_, _| Ok(()),
    examples: Some(["kubeturbo-example", "terraform-example", "report-example"]),
};

pub static ID: Column = Column {
    key: "clientId",
    other_names: &["id"],
    takes_list: false,
    read: |_, _| Ok(()),
    examples: None,
};

pub static OWNER: Column = Column {
    key: "owner",
    other_names: &["owners"],
    takes_list: true,
    read: |_, _| Ok(()),
    examples: Some(["Platform team", "", "Finance team"]),
};

pub static NOTE: Column = Column {
    key: "note",
    other_names: &["notes"],
    takes_list: true,
    read: |_, _| Ok(()),
    examples: Some(["", "", "Monthly cost report"]),
};

pub static REPLACES: Column = Column {
    key: "replaces",
    other_names: &[],
    takes_list: false,
    read: |_, _| Ok(()),
    examples: None,
};

pub static INSTANCE_LABEL: Column = Column {
    key: "instanceLabel",
    other_names: &[],
    takes_list: false,
    read: |_, _| Ok(()),
    examples: None,
};

static INSTANCE_ROTATE_AFTER: Column = Column {
    key: "instanceRotateAfter",
    other_names: &[],
    takes_list: false,
    read: |text, values| {
        values.instance_rotate_after = Some(Period::parse(text)?);
        Ok(())
    },
    examples: None,
};

pub static PURPOSE: Column = Column {
    key: "purpose",
    other_names: &["preset", "What is it for?"],
    takes_list: false,
    read: |text, values| {
        values.purpose = Some(Purpose::named(text).ok_or(ValueError::Purpose)?);
        Ok(())
    },
    examples: Some(["probe", "terraform", ""]),
};

pub static ROLE: Column = Column {
    key: "role",
    other_names: &["roles", "scope", "scopes"],
    takes_list: true,
    read: |text, values| {
        values.role = Some(role::parse(text)?);
        Ok(())
    },
    examples: Some(["", "", "OBSERVER"]),
};

pub static METHODS: Column = Column {
    key: "methods",
    other_names: &[
        "method",
        "authMethod",
        "authMethods",
        "authenticationMethod",
        "authenticationMethods",
        "clientAuthenticationMethod",
        "clientAuthenticationMethods",
        "How the consumer sends its secret",
    ],
    takes_list: true,
    read: |text, values| {
        values.methods = Some(parse_methods(text).ok_or(ValueError::Methods)?);
        Ok(())
    },
    examples: Some(["", "", "basic post"]),
};

pub static LIFETIME: Column = Column {
    key: "lifetime",
    other_names: &[
        "lifetimeSeconds",
        "Lifetime (s)",
        "Token lifetime (s)",
        "TTL (s)",
        "tokenLifetime",
        "tokenLifetimeSeconds",
        "ttl",
        "ttlSeconds",
        "tokenTtl",
        "tokenSettings.accessToken.ttlSeconds",
        "tokenSettings.accessToken.ttl",
        "tokenSettings.ttlSeconds",
        "accessToken.ttlSeconds",
    ],
    takes_list: false,
    read: |text, values| {
        values.lifetime_seconds = Some(lifetime::parse(text)?);
        Ok(())
    },
    examples: Some(["", "2h", "600"]),
};

static NAMESPACE: Column = Column {
    key: "namespace",
    other_names: &[],
    takes_list: false,
    read: |text, values| {
        values.destination.namespace = Some(parse_namespace(text)?);
        Ok(())
    },
    examples: Some(["turbonomic", "", ""]),
};

static SECRET_NAME: Column = Column {
    key: "secretName",
    other_names: &[],
    takes_list: false,
    read: |text, values| {
        values.destination.secret_name = Some(parse_secret_name(text)?);
        Ok(())
    },
    examples: Some(["turbonomic-credentials", "", ""]),
};

static CLUSTER: Column = Column {
    key: "cluster",
    other_names: &["clusterName"],
    takes_list: false,
    read: |text, values| {
        values.destination.cluster = Some(Cluster::new(text));
        Ok(())
    },
    examples: Some(["east", "", ""]),
};

static FORMAT: Column = Column {
    key: "format",
    other_names: &[],
    takes_list: false,
    read: |text, values| {
        // "Each client's own" means the same as an empty cell.
        if !spells(Format::EACH_OWN.english(), &keyword(text)) {
            values.format = Some(Format::named(text).ok_or(ValueError::Format)?);
        }
        Ok(())
    },
    examples: Some(["Kubernetes Secret", "", "Python"]),
};

static ROTATE_AFTER: Column = Column {
    key: "rotateAfter",
    other_names: &["rotateEvery", "rotateAfterDays"],
    takes_list: false,
    read: |text, values| {
        values.rotate_after = Some(Period::parse(text)?);
        Ok(())
    },
    examples: Some(["1 year", "6 months", ""]),
};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum ValueError {
    #[error("{}", tr!(
        "The format must be one of: {formats}.",
        formats = i18n::list(Format::all_for(None).iter().map(|format| format.key))
    ))]
    Format,
    #[error(transparent)]
    Period(#[from] PeriodError),
    #[error("{}", tr!(
        "The purpose must be one of: {purposes}.",
        purposes = i18n::list(PURPOSES.map(|purpose| purpose.key))
    ))]
    Purpose,
    #[error(transparent)]
    Role(#[from] RoleError),
    #[error("{}", tr!("Use basic (client_secret_basic), post (client_secret_post) or both."))]
    Methods,
    #[error(transparent)]
    Lifetime(#[from] LifetimeError),
    #[error(transparent)]
    KubernetesName(#[from] NameError),
}

/// The meaning of a table heading, or of a JSON key's path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Heading {
    Column(&'static Column),
    /// A field that exports and the API include, but that an import cannot set.
    Informative,
    /// Like `Informative`, but only an export or a downloaded plan has it.
    OfDownload,
    /// A JSON object that contains the lifetime.
    TokenSettings,
    /// Such as "Lifetime (minutes)". Ignoring this heading would silently give every row the
    /// default lifetime.
    LifetimeInOtherUnit,
    Unknown,
}

impl Heading {
    pub fn of(text: &str) -> Self {
        if text.is_empty() || text.len() > MAX_HEADING_BYTES {
            return Self::Unknown;
        }
        let word = keyword(text);
        let is_among = |names: &[&str]| names.iter().any(|name| spells(name, &word));
        let is_named = |column: &&Column| is_among(&[column.key]) || is_among(column.other_names);
        if let Some(column) = COLUMNS.into_iter().find(is_named) {
            Self::Column(column)
        } else if is_among(&["tokenSettings", "tokenSettings.accessToken"]) {
            Self::TokenSettings
        } else if is_lifetime_in_other_unit(&word) {
            Self::LifetimeInOtherUnit
        } else if is_among(&["findings", "warnings"]) {
            Self::OfDownload
        } else if is_among(&[
            "action",
            "line",
            "details",
            "currentRole",
            "selected",
            "created",
            "createdAt",
            "grantTypes",
            "audience",
            "$schema",
            "due",
            "status",
            "secretSavedAt",
            "lastSeen",
            "instance",
            "user",
            "time",
        ]) {
            Self::Informative
        } else {
            Self::Unknown
        }
    }
}

fn is_lifetime_in_other_unit(word: &str) -> bool {
    let word = word.trim_start_matches("token");
    let unit = word.strip_prefix("lifetime").or(word.strip_prefix("ttl"));
    unit.is_some_and(|unit| lifetime::unit_seconds(unit.trim_start_matches("in")).is_some())
}

/// Accepts wire names, labels and short forms, with any separator or none.
fn parse_methods(typed: &str) -> Option<Vec<Method>> {
    const WORDS: [(&str, &[Method]); 9] = [
        ("clientsecret", &[]),
        ("basicauthheader", &[Method::Basic]),
        ("basicauth", &[Method::Basic]),
        ("basic", &[Method::Basic]),
        ("requestbody", &[Method::Post]),
        ("post", &[Method::Post]),
        ("both", &Method::ALL),
        ("and", &[]),
        ("or", &[]),
    ];
    let typed = keyword(typed);
    let mut rest = typed.as_str();
    let mut named: Vec<Method> = Vec::new();
    while !rest.is_empty() {
        let (word, methods) = WORDS.iter().find(|(word, _)| rest.starts_with(word))?;
        named.extend(*methods);
        rest = rest.strip_prefix(word)?;
    }
    let methods: Vec<_> = Method::ALL.into_iter().filter(|method| named.contains(method)).collect();
    if methods.is_empty() { None } else { Some(methods) }
}
