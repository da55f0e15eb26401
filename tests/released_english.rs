//! The English that the released API returns. The snapshot was taken from the release itself.
#![cfg(not(target_arch = "wasm32"))]

use turbokeys::api::ApiError;
use turbokeys::api::error::Refusal;
use turbokeys::model::client::{Client, Method};
use turbokeys::model::diagnosis::Cause;
use turbokeys::model::draft::{ADMINISTRATOR_ONLY, Draft};
use turbokeys::model::finding::Finding;
use turbokeys::model::fleet::Fleet;
use turbokeys::model::instance::Instance;
use turbokeys::model::purpose::Purpose;
use turbokeys::model::query::Column;
use turbokeys::model::snippet::{Format, parse_namespace};
use turbokeys::model::user::User;
use turbokeys::model::{api_path, lifetime, role, text, token};

const ORIGIN: &str = "https://turbo.example.com";
const ROLES: [&str; 5] = ["OBSERVER", "PARKER", "PROBE_ADMIN", "SITE_ADMIN", "REPORT_EDITOR"];

fn api_errors() -> Vec<String> {
    let mut errors = vec![
        ApiError::SessionEnded,
        ApiError::Redirected,
        ApiError::Network,
        ApiError::Timeout,
        ApiError::TooLarge,
        ApiError::TooManyClients,
    ];
    for body in ["", r#"{"message": "No"}"#] {
        errors.push(ApiError::unreadable(200, body));
        for status in [400, 429, 503] {
            errors.push(ApiError::Refused(Refusal::new(status, body, None)));
        }
    }
    errors.iter().map(ApiError::to_string).collect()
}

fn refusals_of_typed_text() -> Vec<String> {
    let mut lines = Vec::new();
    for typed in ["", "0", "-1", "1,500", "1h30", "1.5", "99999999999", "soon"] {
        lines.extend(lifetime::parse(typed).err().map(|error| error.to_string()));
    }
    for typed in ["", "//é", &"a".repeat(70_000)] {
        let refusals: [Option<&'static str>; 4] = [
            role::parse(typed).err(),
            api_path::parse(typed, ORIGIN).err(),
            token::parse_pasted(typed).err(),
            parse_namespace(typed).err(),
        ];
        lines.push(format!("{refusals:?}"));
    }
    for json in ["[]", r#"{"apiBase": 1}"#, r#"{"tokenPath": "//x"}"#, r#"{"instanceUrl": "x"}"#] {
        lines.extend(Instance::from_settings(json, ORIGIN).err());
    }
    lines
}

fn labels() -> Vec<String> {
    let mut lines = vec![ADMINISTRATOR_ONLY.to_owned(), role::allows("NEW").to_owned()];
    lines.extend(Method::ALL.map(|method| method.label().to_owned()));
    lines.extend(Column::ALL.map(|column| column.label().to_owned()));
    for known in &role::KNOWN {
        assert_eq!(known.allows, role::allows(known.name));
        lines.push(format!("{}: {}: {}", known.name, known.reach.label(), known.allows));
    }
    for wording in Finding::ALL.map(Finding::wording) {
        lines.push([wording.key, wording.label, wording.why, wording.remedy].join(" | "));
    }
    lines.push(text::counted(1200, "client"));
    lines.extend(lifetime::parts(2 * 90_061));
    lines.extend([-90_061, 0, 61].map(lifetime::relative));
    lines.push(lifetime::in_words(1200 * 86_400 + 1));
    lines
}

fn drafts() -> Vec<String> {
    let taken = Client { id: "1".into(), name: "a".into(), ..Client::default() };
    let fleet = Fleet::new(vec![taken], 0, str::to_lowercase);
    let site_admin = User { roles: vec!["SITE_ADMIN".into()], ..User::default() };
    let mut lines = Vec::new();
    for role in ["", "ADMINISTRATOR"] {
        let draft =
            Draft { role: role.into(), basic: false, lifetime: "0".into(), ..Draft::default() };
        lines.push(format!("{:?}", draft.validate(&site_admin)));
    }
    for purpose in Purpose::ALL {
        lines.push(format!("{} | {} | {:?}", purpose.label(), purpose.summary(), purpose.preset()));
        lines.push(format!("{:?}", purpose.method_objection(false)));
        lines.push(format!("{:?}", purpose.lifetime_objection(60)));
        lines.extend(ROLES.iter().filter_map(|role| purpose.role_objection(role)));
    }
    for role in ROLES {
        let draft = Draft {
            purpose: Some(Purpose::ReadOnly),
            name: "a".into(),
            role: role.into(),
            lifetime: "2h".into(),
            ..Draft::default()
        };
        lines.push(format!("{:?}", draft.warnings(&fleet)));
    }
    lines
}

fn formats() -> Vec<String> {
    let Ok(instance) = Instance::from_settings(r#"{"apiBase": "/x/api/v3"}"#, ORIGIN) else {
        return Vec::new();
    };
    let client = Client { id: "a b".into(), methods: vec!["mtls".into()], ..Client::default() };
    let line = |format: Format| {
        let obstacles = format.obstacles(&client, &instance);
        format!("{} | {} | {obstacles}", format.label(), format.file_name(&client))
    };
    Format::ALL.map(line).into()
}

fn causes() -> Vec<String> {
    let causes = [
        Cause::Expired { seconds_ago: None },
        Cause::Expired { seconds_ago: Some(0) },
        Cause::Expired { seconds_ago: Some(61) },
        Cause::NoScope,
        Cause::WrongScope { client_role: None },
        Cause::WrongScope { client_role: Some("A".into()) },
        Cause::MethodNotAllowed { tried: Method::Post },
        Cause::NotListed,
        Cause::Deleted,
        Cause::WrongSecret,
        Cause::ServiceOff,
        Cause::ServiceDown,
        Cause::WrongTokenPath,
        Cause::RoleMayNotCall { role: None },
        Cause::RoleMayNotCall { role: Some("A".into()) },
        Cause::Foreign,
        Cause::NoSuchPath,
    ];
    causes.iter().map(|cause| format!("{:?}", cause.wording())).collect()
}

#[test]
fn the_released_api_returns_the_same_english() {
    let parts = [api_errors(), refusals_of_typed_text(), labels(), drafts(), formats(), causes()];
    insta::assert_snapshot!("english", parts.map(|lines| lines.join("\n")).join("\n\n"));
}
