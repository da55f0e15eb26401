//! The earlier wording of the messages that programs can read: those that the crate's public
//! functions return, and those in index.csv and the check's report. No screen shows these texts.

/// The text that the releases had in place of `english`.
pub const fn wording(english: &'static str) -> &'static str {
    let mut rest = REWORDED;
    while let [(current, released), after @ ..] = rest {
        if is_same(current.as_bytes(), english.as_bytes()) {
            return released;
        }
        rest = after;
    }
    english
}

/// The reverse of `wording`.
pub fn current_wording(text: &'static str) -> &'static str {
    REWORDED.iter().find(|(_, released)| *released == text).map_or(text, |(current, _)| current)
}

/// `==` is not available in a const fn.
const fn is_same(mut left: &[u8], mut right: &[u8]) -> bool {
    while let ([a, left_rest @ ..], [b, right_rest @ ..]) = (left, right)
        && *a == *b
    {
        (left, right) = (left_rest, right_rest);
    }
    left.is_empty() && right.is_empty()
}

/// Each pair is today's message, then the released one.
const REWORDED: &[(&str, &str)] = &[
    (
        "The request failed because your session had ended. Try again after you sign in.",
        "Your session had ended. Once you are signed in, try again.",
    ),
    (
        "The server responded with a redirect, possibly to a gateway's sign-in page.",
        "The server answered with a redirect, as a gateway's sign-in page would.",
    ),
    (
        "The server could not be reached, or the connection was lost. Check your network.",
        "The server could not be reached, or the connection dropped. Check your network.",
    ),
    ("The server did not respond within 30 seconds.", "The server gave no answer in 30 seconds."),
    (
        "The response is larger than 64 MB, which is the most that Turbokeys can read.",
        "The reply is over 64 MB, the most that the panel reads.",
    ),
    (
        "The list has more than 100,000 clients, which is the most that Turbokeys can read.",
        "The list has over 100,000 clients, the most that the panel reads.",
    ),
    (
        "The server responded with status {status}, but not with the expected JSON.",
        "The server answered {status}, but not with the JSON that was expected.",
    ),
    ("The server responded with status {status}.", "The server answered {status}."),
    (
        "The server responded with status {status} (too many requests). Wait a moment, then try again.",
        "The server answered {status} (too many requests; wait a moment).",
    ),
    (
        "The server responded with status {status} (the service is down or overloaded).",
        "The server answered {status} (the service is down or overloaded).",
    ),
    (
        "The server responded with status {status}, but not with the expected JSON: “{words}”",
        "The server answered {status}, but not with the JSON that was expected: “{words}”",
    ),
    (
        "The server responded with status {status}: “{words}”",
        "The server answered {status}: “{words}”",
    ),
    (
        "The server responded with status {status} (too many requests): “{words}”. Wait a moment, then try again.",
        "The server answered {status} (too many requests; wait a moment): “{words}”",
    ),
    (
        "The server responded with status {status} (the service is down or overloaded): “{words}”",
        "The server answered {status} (the service is down or overloaded): “{words}”",
    ),
    (
        "The lifetime must be more than zero, or tokens would expire immediately.",
        "A lifetime must be more than zero: a token would expire at once.",
    ),
    (
        "The separator in this number (a comma, point or space) could mark either thousands or decimals. Write the number without it, as in 1500, or write a decimal such as 1.5h.",
        "That is ambiguous: the separator could mark thousands or decimals. Leave it out, as in 1500, or write 1.5h.",
    ),
    (
        "A number has no unit. Give each number a unit, as in 1h 30m.",
        "That is ambiguous: give each number its unit, as in 1h 30m.",
    ),
    ("The lifetime must be a whole number of seconds.", "A lifetime must come to whole seconds."),
    (
        "The lifetime is too long. The maximum is 2,147,483,647 seconds, about 68 years.",
        "That is too long: the most is 2,147,483,647 seconds, about 68 years.",
    ),
    (
        "Enter one role name, using only letters, digits and underscores.",
        "A client has one role, whose name holds only letters, digits and underscores.",
    ),
    (
        "The request was not sent, because this address could send the token outside this instance. Enter a path, such as /api/v3/targets.",
        "Nothing was sent: that address leaves this instance, and the token would go with it. Enter a path, such as /api/v3/targets.",
    ),
    (
        "The pasted text contains characters that a token cannot have, such as an ellipsis or an accented letter. Copy the whole token again.",
        "That holds characters that no token has, such as an ellipsis or an accent. Copy the whole token again.",
    ),
    (
        "A namespace can have up to 63 letters, digits and hyphens. It cannot start or end with a hyphen.",
        "A namespace has up to 63 letters, digits and hyphens, with no hyphen at either end.",
    ),
    (
        "The pasted text is larger than 64 KB, which is the limit for a token.",
        "That is over 64 KB, the limit for a pasted token.",
    ),
    (
        "Turbokeys does not know this role. The server decides what the role allows.",
        "The panel does not know this role. The server decides what it allows.",
    ),
    ("Views data only", "Sees data, executes nothing"),
    (
        "Views the home page, custom dashboards and application maps, for VMs and applications only. Cannot execute actions. This role must be limited to a group, which is not possible for a client, so it may not work.",
        "The narrowest role. Scoped to VMs and applications: the home page, custom dashboards and application maps. No actions.",
    ),
    (
        "Views the home page and dashboards, for VMs and applications only. Cannot execute actions. This role must be limited to a group, which is not possible for a client, so it may not work.",
        "Scoped to VMs and applications: the home page and dashboards. No actions.",
    ),
    (
        "Views the home page and dashboards, and can set the scope to VM groups and resource groups. Cannot execute actions.",
        "Sees the home page and dashboards, and can scope to VM groups and resource groups. No actions.",
    ),
    (
        "Views the home page, dashboards, groups and policies. Cannot execute actions.",
        "Sees the home page, dashboards, groups and policies. No actions.",
    ),
    (
        "Views all data and runs plans. Cannot use Place, create policies or execute actions.",
        "Sees all data and runs plans. No Place, policies or actions.",
    ),
    (
        "Views all data and parks workloads, but cannot manage parking schedules.",
        "Sees all data and parks workloads, but cannot manage parking schedules.",
    ),
    (
        "Views all data, parks workloads and manages parking schedules.",
        "Sees all data, parks workloads and manages parking schedules.",
    ),
    (
        "Views all data, makes reservations with Place, and creates placement policies and templates. Cannot run plans or execute actions.",
        "Sees all data, reserves with Place, and writes placement policies and templates. No plans or actions.",
    ),
    (
        "The narrowest role that can execute actions. Uses every feature, including Plan, Park and Place, but cannot change settings or policies.",
        "Every feature, with Plan, Park and Place: the least role that executes actions. No settings or policies.",
    ),
    ("Special purpose", "For one job"),
    (
        "Uses every feature and manages the site's settings: groups, policies, workflows, templates, billing, targets, and users below administrator.",
        "Every feature and the site's settings: groups, policies, workflows, templates, billing, targets, and users below administrator.",
    ),
    (
        "Can do everything, including changing the installation's settings. On SaaS, only IBM's staff have this role.",
        "Everything, the installation's settings included. On SaaS only IBM's staff hold it.",
    ),
    (
        "With the ADMINISTRATOR or SITE_ADMIN role, anyone who has the secret can change Turbonomic's settings and users.",
        "With ADMINISTRATOR or SITE_ADMIN, whoever has the secret can change Turbonomic's settings and users.",
    ),
    (
        "Replace the client, and choose the least privileged role that it needs.",
        "Replace the client with one in the narrowest role that does its job.",
    ),
    (
        "The longer a secret is in use, the more likely it is to have been copied or shared.",
        "The longer a secret is in use, the more places and people it may have passed through.",
    ),
    (
        "Replace the client and choose a shorter token lifetime, unless its consumer cannot renew tokens.",
        "Replace the client with a shorter lifetime, unless its consumer cannot renew tokens.",
    ),
    (
        "These clients have the same name, so it is easy to delete the wrong one.",
        "Only the IDs tell these clients apart, so the wrong one is easily deleted.",
    ),
    (
        "Find out which client ID the consumer uses. Then delete the other client, or replace it under a new name.",
        "Find which ID the consumer uses, then delete the other or replace it under a new name.",
    ),
    (
        "Replace the client, and select “Request body”.",
        "Replace the client, and tick “Request body”.",
    ),
    ("Create one client for each probe.", "One client for each probe."),
    (
        "Kubeturbo and Prometurbo will not be able to connect, because they need the method “Request body”.",
        "Kubeturbo and Prometurbo will not connect: they send the secret in the request body.",
    ),
    (
        "Kubeturbo and Prometurbo will not be able to connect, because they need the role PROBE_ADMIN.",
        "Kubeturbo and Prometurbo will not connect: they need the role PROBE_ADMIN.",
    ),
    (
        "For the provider's data sources. Some of the provider's resources may not work with any OAuth client.",
        "For its data sources, which only read. Its resources need a role that writes.",
    ),
    (
        "Choose a lifetime that is longer than your longest Terraform run, because the provider never renews its token. In provider 1.10.0, an expired token causes only a warning, and data sources then return the default machine size. As a result, terraform apply can resize machines.",
        "The Terraform provider never renews its token. In 1.10.0 an expired one is only a warning, and a data source then gives its default size, so an apply can resize machines. Choose a lifetime that outlasts the longest run.",
    ),
    ("Fields in the response", "Fields in the reply"),
    (
        "For reports, monitoring and pipelines that only read. OBSERVER reads dashboards. To read all data, choose ADVISOR.",
        "Reports and monitoring.",
    ),
    (
        "Only for scripts that change your environment, such as by resizing or moving workloads.",
        "Pipelines and runbooks.",
    ),
    (
        "{role} cannot execute actions. AUTOMATOR is the narrowest role that can.",
        "{role} cannot execute actions. AUTOMATOR is the least role that can.",
    ),
    (
        "Another client already has this name. You can still use it, but only the client IDs will tell the two apart.",
        "This name is already in use. You can use it again, but only the IDs will tell the clients apart.",
    ),
    (
        "This lifetime is over an hour. A leaked token works until it expires or its client is deleted.",
        "That is over an hour. A leaked token works until it expires or its client is deleted.",
    ),
    (
        "This is a high-privilege role. Anyone who has the secret can change Turbonomic's settings and users.",
        "This is a high-privilege role: whoever has the secret can change Turbonomic's settings and users.",
    ),
    (
        "The licence allows only one REPORT_EDITOR on an instance. By default, the local administrator has that role.",
        "The licence allows only one REPORT_EDITOR on an instance, by default the local administrator.",
    ),
    (
        "The server lists no role for this client, and a token without a role does not work. Replace the client, and choose a role.",
        "The server lists no role for this client, and a token without one does not work.",
    ),
    (
        "This client cannot get a token with a secret, because it allows neither “Basic auth header” nor “Request body”. Replace the client, and select one of them.",
        "This client allows neither of the methods that send a secret.",
    ),
    (
        "The Terraform provider accepts only a host name, so it cannot use the path prefix that this instance's API needs.",
        "The Terraform provider takes only a host name, and this instance's API has a prefix.",
    ),
    (
        "Request a new token. An application must renew its token before the token expires.",
        "Request a new one. A consumer must renew its token before the lifetime runs out.",
    ),
    (
        "Turbonomic issues tokens without a scope, but its API refuses them. Add scope=role:NAME to the token request, where NAME is the client's role.",
        "Turbonomic issues such a token and then refuses it. Add scope=role:NAME, with the client's role, to the token request.",
    ),
    ("The scope does not match the client's role.", "The scope differs from the client's role."),
    (
        "Request the role that the client was created with.",
        "Ask for the role that the client was created with.",
    ),
    (
        "Use “{method}”, or replace the client with one that allows both methods.",
        "Use “{method}”, or replace the client with one that allows both.",
    ),
    (
        "The client ID is not in the list. It may be mistyped, or belong to a deleted client or another instance.",
        "The client ID is not in the list: it is mistyped, deleted, or from another instance.",
    ),
    (
        "The client was deleted, so its tokens no longer work.",
        "The client was deleted, and its tokens stopped with it.",
    ),
    (
        "Check that the secret is complete and is not still encoded in base64. If the secret is lost, replace the client, because a secret cannot be shown again.",
        "Check that it is whole and not still in base64. A lost secret cannot be read again: replace the client.",
    ),
    ("The token service is turned off.", "The token service is switched off."),
    (
        "Try again in a minute. If the service is still down, check Turbonomic's pods and any proxy in front of Turbonomic.",
        "Try again in a minute. If it stays down, check Turbonomic's pods and any proxy in front of it.",
    ),
    ("There is no token service at this path.", "No token service answers at this path."),
    (
        "Check the token path that Turbokeys is set to use, and check that the reverse proxy forwards that path to Turbonomic.",
        "Check the panel's token path setting, and that the front door forwards that path to Turbonomic.",
    ),
    (
        "The token's role is not allowed to call this path.",
        "The token's role may not call this path.",
    ),
    (
        "The role {role} is not allowed to call this path.",
        "The role {role} may not call this path.",
    ),
    (
        "The token is incomplete, or was issued by another instance.",
        "The token is incomplete, or from another instance.",
    ),
    (
        "Copy the whole token again, or request a new token here.",
        "Copy it again, or request a new one here.",
    ),
    ("This path does not exist on this instance.", "This instance has no such path."),
    (
        "Check the path's spelling in the API reference.",
        "Check its spelling against the API reference.",
    ),
    (
        "The connection was lost before the server responded.",
        "The network went while the request was under way.",
    ),
    ("You stopped waiting for the response.", "You stopped waiting for the reply."),
    (
        "This client's role is {role}, so request the scope {scope}.",
        "This client's role is {role}: ask for {scope}.",
    ),
];
