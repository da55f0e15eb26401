// Inputs that could take quadratic time or memory to process. `size` is 1 or 10.
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const NESTED = `${'{"a":'.repeat(100)}1${"}".repeat(100)}`;
const nestedMegabytes = (size) => `[${Array(size * 1660).fill(NESTED)}]`;

export const AWKWARD_SHAPES = [
  {
    name: "10,000 rows with the same name on one line of JSON, against as many clients",
    file: (size) => JSON.stringify(Array(size * 1000).fill({ name: "same", role: "OBSERVER" })),
    list: (size) =>
      JSON.stringify(times(size * 1000, (id) => ({ clientId: `${id}`, clientName: "same" }))),
    outcome: "has the same name",
  },
  {
    name: "20,000 empty columns above 10,000 rows",
    file: (size) =>
      `name,role${",".repeat(size * 2000 - 2)}\n${times(size * 1000, (n) => `a${n},OBSERVER\n`).join("")}`,
    outcome: "This plan would create 10,000 clients",
  },
  {
    name: "500,000 empty columns above 10,000 rows",
    file: (size) => `name,role${",".repeat(size * 50_000)}\n${"a,OBSERVER\n".repeat(size * 1000)}`,
    outcome: "more than 20,000 columns",
  },
  {
    name: "A row with 19,000 contradicting keys, one of them very long",
    file: (size) =>
      `{"name": "a", "role${" ".repeat(size * 10_000)}": "R", ${times(size * 1900, (n) => `"role": "R${n}"`)}}`,
    outcome: "This value conflicts with",
  },
  {
    name: "A cell of 1 MB above 100,000 short rows",
    file: (size) =>
      `name,role,note\nbig,OBSERVER,${"x".repeat(size * 100_000)}\n${times(size * 9999, (n) => `a${n},OBSERVER\n`).join("")}`,
    outcome: "99,990 clients",
  },
  {
    name: "20 million commas on one line",
    file: (size) => `name,role${",".repeat(size * 2_000_000)}\na,OBSERVER`,
    outcome: "more than 20,000 columns",
  },
  {
    name: "A role of a million letters",
    file: (size) => `name,role\na,${"R".repeat(size * 100_000)}`,
    outcome: "longer than the limit of 10,000 characters",
  },
  {
    name: "A file with 10 MB of objects nested 100 deep",
    file: (size) => `{"name": "a", "role": "OBSERVER", "x": ${nestedMegabytes(size)}}`,
    outcome: "Unknown columns were ignored: x",
  },
  {
    name: "A list response with 10 MB of objects nested 100 deep",
    list: (size) => `[{"clientId": "a", "x": ${nestedMegabytes(size)}}]`,
  },
];
