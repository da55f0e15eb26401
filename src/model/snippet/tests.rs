//! The text of each snippet. The journeys in tests/e2e run them.

use proptest::prelude::*;

use super::*;
use crate::model::testing::{awkward_text, client, seeded};

fn instance(settings: &str) -> Instance {
    Instance::from_settings(settings, "https://turbo.example.com").unwrap()
}

fn render(
    format: Format,
    client: &Client,
    secret: SecretSource,
    skip_certificate_check: bool,
) -> String {
    Snippet {
        instance: &instance("{}"),
        client,
        secret,
        namespace: "turbonomic",
        skip_certificate_check,
    }
    .render(format)
}

#[test]
fn snapshots() {
    let secret = Secret::new("p+q%:&=/$'\"\\` é’${x}");
    let basic = client("the-id", "nightly 'report'\n$(x)", "OBSERVER");
    let post = Client { methods: vec!["client_secret_post".into()], ..basic.clone() };
    for format in Format::ALL {
        let variants = [
            render(format, &basic, SecretSource::Value(&secret), false),
            render(format, &post, SecretSource::Absent, true),
        ];
        insta::assert_snapshot!(format!("{format:?}"), variants.join("\n-----\n\n"));
    }
}

#[test]
fn certificate_checks_go_off_only_when_asked() {
    let client = client("id", "a", "OBSERVER");
    let skips = |text: String| {
        ["--insecure", "SkipCertificateCheck", "CERT_NONE", "skipverify"]
            .iter()
            .any(|flag| text.contains(flag))
    };
    for format in Format::ALL {
        assert!(!skips(render(format, &client, SecretSource::Masked, false)), "{format:?}");
        assert_eq!(
            skips(render(format, &client, SecretSource::Masked, true)),
            format.connects(),
            "{format:?}"
        );
    }
}

#[test]
fn a_format_that_cannot_work_says_why() {
    let (usual, prefixed) = (instance("{}"), instance(r#"{"apiBase": "/turbonomic/api/v3"}"#));
    let (probe, observer) = (client("id", "a", "PROBE_ADMIN"), client("id", "a", "OBSERVER"));
    assert!(Format::HelmValues.obstacles(&probe, &usual).contains("request body"));
    assert!(Format::KubernetesSecret.obstacles(&observer, &usual).contains("PROBE_ADMIN"));
    assert!(Format::Terraform.obstacles(&probe, &usual).contains("rejects"));
    assert!(Format::Terraform.obstacles(&observer, &prefixed).contains("prefix"));
    assert_eq!(Format::Curl.obstacles(&probe, &prefixed), "");
}

#[test]
fn a_namespace_is_tidied_or_refused() {
    assert_eq!(parse_namespace(" Turbo-2 ").unwrap(), "turbo-2");
    for typed in ["a b", "-a", "a_b", &"a".repeat(64)] {
        assert!(parse_namespace(typed).is_err(), "{typed}");
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_name_changes_one_line_and_no_more(name in awkward_text()) {
        for format in Format::ALL {
            let [plain, awkward] = ["plain", &name].map(|name| render(format, &client("id", name, "OBSERVER"), SecretSource::Absent, false));
            prop_assert_eq!(plain.split(['\n', '\r']).count(), awkward.split(['\n', '\r']).count());
            prop_assert_eq!(plain.lines().zip(awkward.lines()).filter(|(a, b)| a != b).count(), 1);
        }
    }
}
