use proptest::prelude::*;

use super::column::Heading;
use super::error::MAX_ROWS;
use super::*;
use crate::model::client::Method;
use crate::model::client::draft::NewClient;
use crate::model::plan::report::template;
use crate::model::testing::{awkward_text, seeded};

fn clients(text: &str) -> Vec<NewClient> {
    ClientsFile::from_text(text)
        .unwrap()
        .rows
        .into_iter()
        .map(|row| row.wanted.unwrap().client)
        .collect()
}

fn errors(text: &str) -> Vec<String> {
    ClientsFile::from_text(text)
        .unwrap()
        .rows
        .into_iter()
        .filter_map(|row| row.wanted.err())
        .flatten()
        .map(|error| error.to_string())
        .collect()
}

#[test]
fn a_lifetime_under_a_heading_with_a_unit_is_never_the_default() {
    let seconds = |text| {
        let row = ClientsFile::from_text(text).unwrap().rows.remove(0);
        row.wanted.ok().map(|wanted| wanted.client.ttl_seconds)
    };
    assert_eq!(seconds("name,role,Token lifetime (s)\nn,OBSERVER,7200"), Some(7200));
    assert_eq!(seconds("name,role,Lifetime (minutes)\nn,OBSERVER,90"), None);
    assert_eq!(seconds(r#"{"name": "n", "role": "OBSERVER", "ttlHours": 2}"#), None);
}

#[test]
fn every_supported_syntax_gives_the_same_client() {
    let wanted = [NewClient {
        name: "zürich".into(),
        role: "SITE_ADMIN".into(),
        methods: Method::ALL.into(),
        ttl_seconds: 5400,
    }];
    for text in [
        "name,role,methods,ttl\nzürich,SITE_ADMIN,basic post,5400",
        "\u{feff}sep=;\r\nOur clients;;\r\n;;\r\nNAME;Scope;Method;Token lifetime\r\n zürich ;role:site admin;post, Basic;1,5h\r\n;;;\r\n",
        "Client name\tRole\tMethods\tLifetime\t\rzürich\tsite-admin\tBasic auth header + Request body\t９０ min\t\r\u{1a}",
        "[draft]\nclient_name, \"role\", ttlSeconds, clientAuthenticationMethods\n \"zürich\", SITE_ADMIN, 5400.0, both",
        r#"{"clientName": "zürich", "scopes": ["role:SITE_ADMIN"], "grantTypes": ["client_credentials"],
            "clientAuthenticationMethods": ["client_secret_post", "client_secret_basic"],
            "tokenSettings": {"accessToken": {"ttlseconds": 5400}}}"#,
        r#"[{"name": "zürich", "role": "site_admin", "scope": "role:SITE_ADMIN", "methods": "basic,post", "ttl": "1h30m"}]"#,
    ] {
        assert_eq!(clients(text), wanted, "{text}");
        assert!(ClientsFile::from_text(text).unwrap().unknown.is_empty(), "{text}");
    }
}

#[test]
fn a_purpose_fills_in_what_the_row_leaves_out() {
    let settings: Vec<_> = clients(&template())
        .into_iter()
        .map(|client| (client.role, client.methods, client.ttl_seconds))
        .collect();
    assert_eq!(
        settings,
        [
            ("PROBE_ADMIN".into(), vec![Method::Post], 600),
            ("OBSERVER".into(), vec![Method::Basic], 7200),
            ("OBSERVER".into(), Method::ALL.into(), 600)
        ]
    );
}

#[test]
fn an_error_names_its_line_and_column() {
    for (text, start) in [
        (
            "title\r\n\r\nname,role,ttl\r\n\"a\r\nb\",X,1\r\n\r\nc,X,soon",
            "Line 7, column 3 (ttl): “soon”",
        ),
        (
            "name;role;ttl\na;X;1,500",
            "Line 2, column 3 (ttl): “1,500” is not valid. The separator in this number",
        ),
        ("name,role\n,X", "Line 2, column 1 (name): The name is missing"),
        ("name,role\na\u{fffd},X", "Line 2, column 1 (name): This value has characters that"),
        ("name,role,cluster\na,X,\u{fffd}", "Line 2, column 3 (cluster): This value has char"),
        ("name,role\na", "Line 2, column 2 (role): The row needs a role or a purpose"),
        ("name,purpose\na,coffee", "Line 2, column 2 (purpose): “coffee”"),
        ("name,role,method\na,X,mtls", "Line 2, column 3 (method): “mtls”"),
        ("name,role,ttl\na,X,1,5h", "Line 2, column 4: The row has more cells"),
        ("name,role\n\"a,X\n\"b\",X", "Line 2, column 1: A quote is not closed"),
        ("name,role\na,\"X", "Line 2, column 2: A quote is not closed"),
        ("name,role,scope\na,X,Y", "Line 2, column 2 (role): This value conflicts with column 3"),
        ("[\n{\"name\": \"a\", \"role\": \"X\"},\n7]", "Line 3: Each client must be an object"),
        ("[\n{\"name\": \"a\", \"scopes\": [\"role:X\", \"role:Y\"]}]", "Line 2, key scopes:"),
    ] {
        assert!(
            matches!(errors(text).as_slice(), [only] if only.starts_with(start)),
            "{:?}",
            errors(text)
        );
    }
}

#[test]
fn a_note_has_the_same_limit_as_any_other_cell() {
    let file = |length| format!("name,role,note\na,X,{}", "é".repeat(length));
    assert_eq!(clients(&file(10_000)).len(), 1);
    assert!(matches!(&errors(&file(10_001))[..], [only] if only.contains("column 3 (note)")));
}

#[test]
fn unknown_columns_are_reported() {
    let unknown = |text| {
        ClientsFile::from_text(text)
            .unwrap()
            .unknown
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
    };
    assert_eq!(unknown("name,role,Team,,\na,X,,b,"), ["Team", "column 4 (no heading)"]);
    assert_eq!(
        unknown(r#"{"name": "a", "role": "X", "tokenSettings": {"x": 1}}"#),
        ["tokenSettings.x"]
    );
}

#[test]
fn a_file_that_is_not_a_client_list_is_refused_with_a_reason() {
    let refusal =
        |bytes: &[u8]| ClientsFile::from_text(&String::from_utf8_lossy(bytes)).unwrap_err();
    assert_eq!(refusal(b"PK\x03\x04"), FileError::Workbook);
    assert_eq!(refusal(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"), FileError::Workbook);
    assert_eq!(refusal(b"name,role\r\na,X\r\nb\0,X"), FileError::Nul { line: 3 });
    assert_eq!(
        refusal(format!("name,role\n{}", "a,X\n".repeat(MAX_ROWS + 1)).as_bytes()),
        FileError::TooManyRows
    );
    let commas = ",".repeat(30_000);
    for text in [format!("name,role{commas}\na,X"), format!("name,role\na,X{commas}")] {
        assert_eq!(refusal(text.as_bytes()), FileError::TooManyColumns);
    }
    assert_eq!(
        refusal(b"name,role\na,X\nnew,X\nname,role,owner\nb,X,ops"),
        FileError::SecondHeader { line: 4 }
    );
    assert!(
        refusal(b"name,role,findings;owner;note\na,X,;ops;")
            .to_string()
            .contains("mixes separators, in “findings;owner;note”")
    );
    assert_eq!(refusal(b"a,OBSERVER"), FileError::NoHeader);
    assert_eq!(refusal(b"name,role\n"), FileError::Empty);
    assert!(refusal(b"name,rolle\na,X").to_string().contains("no “role” or “purpose”"));
    assert!(refusal(b"[\n{\"name\" 1}]").to_string().contains("line 2, column 9"));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_name_survives_any_delimiter(name in awkward_text(), delimiter in prop::sample::select(&b",;\t"[..])) {
        let name = format!("a{name}z").replace(['\r', char::REPLACEMENT_CHARACTER], "");
        let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(Vec::new());
        for row in [["role", "name"], ["X", &name]] {
            writer.write_record(row).unwrap();
        }
        let read = clients(&String::from_utf8(writer.into_inner().unwrap()).unwrap());
        prop_assert_eq!(read.into_iter().map(|client| client.name).collect::<Vec<_>>(), [crate::model::text::tidy(&name)]);
    }
}

#[test]
fn the_schema_and_the_manual_have_every_column_and_no_other() {
    let schema: serde_json::Value =
        serde_json::from_str(include_str!("../../../../static/clients.schema.json")).unwrap();
    let properties = schema.pointer("/$defs/client/properties").unwrap().as_object().unwrap();
    for column in COLUMNS {
        assert!(properties.contains_key(column.key), "{} is not in the schema", column.key);
    }
    for key in properties.keys() {
        assert_ne!(Heading::of(key), Heading::Unknown, "{key} is only in the schema");
    }
    let manual = include_str!("../../../../docs/import.md");
    let table = manual.lines().skip_while(|line| !line.starts_with("| Column")).skip(2);
    let mut documented = Vec::new();
    for line in table.take_while(|line| line.starts_with('|')) {
        let cells: Vec<_> =
            line.split('|').map(|cell| cell.split('`').skip(1).step_by(2)).collect();
        let key = cells[1].clone().next().unwrap();
        assert!(cells[2].clone().all(|other| Heading::of(other) == Heading::of(key)), "{line}");
        documented.push(key);
    }
    assert_eq!(documented, COLUMNS.map(|column| column.key));
}
