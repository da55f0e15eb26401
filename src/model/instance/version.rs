//! The instance's version. White-label editions use other numbers, so a version can cause a warning
//! but never blocks anything.

const FIRST_WITH_OAUTH: [u32; 3] = [8, 12, 4];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Version {
    pub numbers: [u32; 3],
    /// The full version including any suffix, such as "8.14.3-SNAPSHOT".
    pub text: String,
}

impl Version {
    /// The first `x.y.z` on the text's first line.
    pub fn find(text: &str) -> Option<Self> {
        let line = text.trim_start().lines().next()?;
        line.split([' ', '(', ')', ',', ':', '"']).find_map(|word| {
            let word = word.trim_start_matches(['v', 'V']);
            let mut parts = word.split(['.', '-', '+', '_']).map(|part| part.parse().ok());
            let numbers = [parts.next()??, parts.next()??, parts.next()??];
            (word.matches('.').count() >= 2).then(|| Self { numbers, text: word.to_owned() })
        })
    }

    pub fn has_oauth(&self) -> bool {
        !self.is_before(FIRST_WITH_OAUTH)
    }

    pub fn is_before(&self, numbers: [u32; 3]) -> bool {
        self.numbers < numbers
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_version_on_the_first_line() {
        let found =
            Version::find("Turbonomic 2024-01-05 v8.14.3-SNAPSHOT (Build \"1\")\napi: 1.2.3");
        assert_eq!(found.unwrap().text, "8.14.3-SNAPSHOT");
        assert_eq!(Version::find("Edition 3\n8.14.3"), None);
    }

    #[test]
    fn versions_are_compared_numerically() {
        for (text, has_oauth) in
            [("8.9.9", false), ("8.12.3", false), ("8.12.4", true), ("10.0.0", true)]
        {
            assert_eq!(Version::find(text).unwrap().has_oauth(), has_oauth, "{text}");
        }
    }
}
