//! Tests the text of each snippet. The tests in tests/e2e run the snippets through the real tools.

use proptest::prelude::*;

use super::*;
use crate::model::client::role;
use crate::model::client::secret::{Secret, unmask};
use crate::model::instance::Instance;
use crate::model::instance::version::Version;
use crate::model::testing::{awkward_text, client, seeded};
use crate::model::text::file_stem;

fn instance(settings: &str) -> Instance {
    crate::model::instance::settings::read(settings, "https://turbo.example.com").unwrap()
}

fn render(
    format: &Format,
    client: &Client,
    secret: &Secret,
    is_masked: bool,
    options: &Destination,
) -> String {
    let sealed = sealing::Sealed { id: "AgA1".into(), secret: "AgB2".into() };
    let (instance, secret, sealed) = (instance("{}"), Some(secret), Some(&sealed));
    format
        .file(&Snippet { secret, is_masked, sealed, ..Snippet::new(&instance, client, options) })
        .unwrap()
}

fn other_options() -> Destination {
    Destination {
        namespace: Some("turbo".into()),
        secret_name: Some("east".into()),
        skips_certificate_check: true,
        declares_provider: true,
        ..Destination::default()
    }
}

#[test]
fn every_format_matches_its_snapshot() {
    let secret = Secret::new("p+q%:&=/$'\"\\` é’${x}");
    let basic = client("the-id", "nightly 'report'\n$(x)", "OBSERVER");
    let post = Client { methods: vec!["client_secret_post".into()], ..basic.clone() };
    for format in Format::all_for(None) {
        let variants = [
            render(format, &basic, &secret, false, &Destination::default()),
            render(format, &post, &Secret::new("s3cret"), false, &other_options()),
        ];
        insta::with_settings!({ prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!(file_stem(format.key), variants.join("\n-----\n\n"));
        });
    }
}

#[test]
fn code_never_has_the_secret_and_data_is_never_written_without_it() {
    let (instance, client, options) =
        (instance("{}"), client("id", "a", "OBSERVER"), Destination::default());
    for format in Format::all_for(None) {
        let [first, second] = ["one", "two"]
            .map(|secret| render(format, &client, &Secret::new(secret), false, &options));
        assert_eq!(first == second, format.is_code || format.is_sealed(), "{}", format.key);
        assert_eq!(
            format.file(&Snippet::new(&instance, &client, &options)),
            format.is_code.then_some(first)
        );
    }
}

#[test]
fn certificate_checks_are_skipped_only_on_request() {
    let flags =
        ["--insecure", "SkipCertificateCheck", "CERT_NONE", "skipverify", "insecureClient: true"];
    for format in Format::all_for(None) {
        let skips = |options| {
            let text = render(
                format,
                &client("id", "a", "OBSERVER"),
                &Secret::new("s3cret"),
                false,
                &options,
            );
            flags.iter().any(|flag| text.contains(flag))
        };
        assert!(!skips(Destination::default()), "{}", format.key);
        assert_eq!(
            skips(other_options()),
            format.has(FormatOption::CertificateCheck),
            "{}",
            format.key
        );
    }
}

#[test]
fn a_format_that_cannot_work_says_why() {
    let obstacles = |format: &Format, role: &str, settings: &str, version: &str| {
        let (instance, client, options) =
            (instance(settings), client("id", "a", role), Destination::default());
        crate::i18n::sentences(format.objections(&Snippet {
            version: Version::find(version).as_ref(),
            ..Snippet::new(&instance, &client, &options)
        }))
    };
    let prefixed = r#"{"apiBase": "/turbonomic/api/v3"}"#;
    assert!(obstacles(&probe::HELM_VALUES, "PROBE_ADMIN", "{}", "").contains("“Request body”"));
    assert!(obstacles(&probe::HELM_VALUES, "PROBE_ADMIN", "{}", "8.20.0").contains("8.20.1"));
    assert!(!obstacles(&probe::HELM_VALUES, "PROBE_ADMIN", "{}", "8.20.1").contains("8.20.1"));
    assert!(obstacles(&probe::SECRET, "OBSERVER", "{}", "").contains("PROBE_ADMIN"));
    assert!(obstacles(&kubecost::VALUES, "OBSERVER", "{}", "").contains("ADVISOR"));
    assert!(obstacles(&terraform::CONFIGURATION, "COST_ANALYST", "{}", "").contains("rejects"));
    assert!(obstacles(&terraform::CONFIGURATION, "OBSERVER", prefixed, "").contains("prefix"));
    assert_eq!(obstacles(&script::curl::CURL, "PROBE_ADMIN", prefixed, ""), "");
}

#[test]
fn no_purpose_objects_to_its_own_settings() {
    for purpose in PURPOSES {
        assert_eq!(purpose.objection_to_role(purpose.role), None);
        assert_eq!(purpose.objection_to_methods(purpose.methods), None);
        assert_eq!((purpose.objection_to_lifetime)(purpose.lifetime_seconds), None);
        assert_eq!(Purpose::named(&purpose.label.english().to_uppercase()), Some(purpose));
    }
}

#[test]
fn terraform_rejects_three_of_the_known_roles() {
    let names = role::KNOWN.iter().map(|role| role.name);
    let rejected: Vec<_> =
        names.filter(|name| !(terraform::TERRAFORM.accepts_role)(name)).collect();
    assert_eq!(rejected, ["PARKER_AUTOMATOR", "PARKER", "PROBE_ADMIN"]);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_client_name_changes_one_line_of_each_format_that_has_it(name in awkward_text()) {
        for format in Format::all_for(None) {
            let [plain, awkward] = ["plain", &name].map(|name| render(format, &client("id", name, "OBSERVER"), &Secret::new("s3cret"), false, &Destination::default()));
            prop_assert_eq!(plain.split(['\n', '\r']).count(), awkward.split(['\n', '\r']).count());
            prop_assert_eq!(plain.lines().zip(awkward.lines()).filter(|(a, b)| a != b).count(), usize::from(*format != probe::SECRET_STORE));
        }
    }

    #[test]
    fn copying_a_masked_snippet_by_hand_gives_the_unmasked_snippet(secret in awkward_text()) {
        let secret = Secret::new(secret);
        for format in Format::all_for(None).into_iter().filter(|format| !format.is_code && !format.is_sealed()) {
            let [masked, whole] = [true, false].map(|is_masked| render(format, &client("id", "a", "OBSERVER"), &secret, is_masked, &Destination::default()));
            prop_assert_eq!(unmask(&masked, &masked, &whole), Some(whole));
        }
    }
}
