const assert = require("node:assert/strict");
const { OWN_MARK } = require("../../src/workbook/grid");
const { assertLines, HEADERS, readChanged } = require("../support/grids");

const clean = readChanged(() => {}).trial;
const addColumn = (rows, ...cells) => rows.forEach((row, index) => row.push(cells[index] ?? null));
const choices = (...answers) => [["Choices"], [OWN_MARK], [], ["Question", "Answer"], ...answers];

function assertSame(change, warnings = []) {
  const { trial, lines, warned } = readChanged(change);
  assert.deepEqual(lines, []);
  assert.deepEqual(trial, clean);
  assertLines(warned, warnings);
}

function onOneSheet(sheets, rows) {
  for (const name of Object.keys(sheets)) delete sheets[name];
  sheets["All in one"] = rows;
}
const beside = (gap, ...tables) =>
  Array.from({ length: 6 }, (_, row) =>
    tables.flatMap((table) => [...table[0].map((_, column) => table[row]?.[column]), ...Array(gap).fill(null)]),
  );

describe("finding the tables", () => {
  it("reads the small workbook as written", () => {
    assert.deepEqual(clean.sites[1], {
      name: "Valmiera",
      country: "Latvia",
      rate: 0.04,
      leadTime: 2,
      target: 0.99,
      depot: 0,
    });
    assert.deepEqual(clean.depots[1], {
      country: "Russia",
      leadTime: 20,
      fixedCost: 40000,
      costPerKit: 500,
      containerSize: null,
    });
    assert.deepEqual(
      [clean.patients, clean.kitCost, clean.lowestReorderPoint, clean.shipmentCount],
      [200, 4000, 0, "Expected"],
    );
  });

  for (const order of [
    "Trial Countries Sites",
    "Sites Countries Trial",
    "Countries Trial Sites",
    "Sites Trial Countries",
  ]) {
    const tables = (sheets) => order.split(" ").map((name) => sheets[name]);
    it(`finds ${order} one under another, with or without titles and gaps`, () => {
      assertSame((sheets) => onOneSheet(sheets, tables(sheets).flat()));
      assertSame((sheets) =>
        onOneSheet(
          sheets,
          tables(sheets).flatMap((rows, index) => [[], [order.split(" ")[index]], ...rows]),
        ),
      );
    });
    it(`finds ${order} side by side`, () => {
      for (const gap of [0, 1, 3]) assertSame((sheets) => onOneSheet(sheets, beside(gap, ...tables(sheets))));
    });
  }

  it("finds settings laid out across, with a column between, or with no header", () => {
    assertSame(
      (sheets) =>
        (sheets.Trial = [
          ["Patients", "Kit cost", "Target fill rate"],
          [200, 4000, 0.99],
        ]),
    );
    assertSame(
      (sheets) =>
        (sheets.Trial = [
          ["Sample size:", "all arms", 200],
          [],
          ["Cost per kit", null, 4000],
          ["Service level (%)", null, 99],
        ]),
    );
    assertSame(({ Trial }) => Trial.forEach((row) => row.reverse()));
  });

  it("passes over unrelated sheets, an empty template and our own results", () => {
    assertSame((sheets) => {
      sheets.Enrolment = [["Site", "Country", "Enrolled"], ["Riga", "Latvia", 4], [], ["Patients", 31]];
      sheets["Sites 2"] = [HEADERS.Sites];
      sheets.Plan = [
        ["Supply plan"],
        [`${OWN_MARK} A new run…`],
        ["Patients", 9],
        ["Kit cost", 9],
        ["Target fill rate", 0.9],
      ];
    });
  });

  it("asks which of two tables to use, and keeps to the answer", () => {
    const twice = (sheets) => (sheets["Old sites"] = sheets.Sites.slice(0, 3));
    const { lines, questions } = readChanged(twice);
    assertLines(lines, [/^'Old sites'!A1: There is more than one Sites table: at Sites!A1 and 'Old sites'!A1/]);
    const answered = (option) =>
      readChanged((sheets) => (twice(sheets), (sheets.Choices = choices([questions[0].key, option]))));
    assert.deepEqual(
      questions[0].options.map((option) => answered(option).trial.sites.length),
      [4, 2],
    );
    assertLines(readChanged((sheets) => (sheets.Copy = sheets.Trial)).lines, [/more than one Trial table/]);
  });

  it("asks when two columns or two cells could be the same field, unless they agree", () => {
    assertLines(readChanged(({ Sites }) => addColumn(Sites, "Recruitment rate (per month)", 1, 1, 1, 1)).lines, [
      /^Sites!E1: .*could each be Enrollment rate/,
    ]);
    assertSame(({ Sites }) => addColumn(Sites, "Transit (days)", 1, 2, 1, 1));
    assertLines(readChanged(({ Trial }) => Trial.push(["Number of patients", 300])).lines, [
      /^Trial!B5: Patients is given more than once/,
    ]);
  });

  it("asks which of two columns of settings to use, as in a base and a high case", () => {
    const cases = ({ Trial }) =>
      Trial.splice(
        0,
        4,
        ["Setting", "Base", "High"],
        ["Patients", 200, 300],
        ["Kit cost", 4000, 4000],
        ["Target fill rate", 0.99, 0.99],
      );
    const { lines, questions } = readChanged(cases);
    assertLines(lines, [/^Trial!C2: .*more than one column of values/]);
    assert.equal(
      readChanged((sheets) => (cases(sheets), (sheets.Choices = choices([questions[0].key, questions[0].options[1]]))))
        .trial.patients,
      300,
    );
  });

  it("takes the user's pick of a column and of a unit", () => {
    const unclear = ({ Sites }) => (Sites[0][2] = "Zulauf");
    const [column] = readChanged(unclear).questions;
    const picked = [column.key, "Zulauf (column C)"];
    const [, unit] = readChanged((sheets) => (unclear(sheets), (sheets.Choices = choices(picked)))).questions;
    const { trial, tables } = readChanged(
      (sheets) => (unclear(sheets), (sheets.Choices = choices(picked, [unit.key, "patients per week"]))),
    );
    assert.equal(trial.sites[0].rate, 0.02 / 7);
    assert.equal(tables[2].fields.find((field) => field.name === "Enrollment rate").unit, "patients per week");
  });

  it("does not pass over a misspelt optional column or setting", () => {
    assertLines(readChanged(({ Sites }) => addColumn(Sites, "Suplied from", "Direct")).lines, [
      /^Sites!E1: .*Did you mean "Supplied from"/,
    ]);
    assertLines(readChanged(({ Trial }) => Trial.push(["Kits availble", 300])).lines, [
      /^Trial!A5: .*Did you mean "Kits available"/,
    ]);
  });

  it("ignores extra columns, and points out those that might have been meant", () => {
    assertSame(({ Sites }) =>
      ["Enrolment", "Site name", "Notes", "Screening rate (per month)"].forEach((header) =>
        addColumn(Sites, header, 7, 8, 9, 6),
      ),
    );
    assertSame(({ Countries }) =>
      ["Sites", "Enrolment rate (per day)"].forEach((header) => addColumn(Countries, header, 2, 2)),
    );
    assertSame(
      ({ Sites }) => addColumn(Sites, "Fill rate", 0.9, 0.9, 0.9, 0.9),
      [/^Sites!E1: .*was not read.*Target fill rate/],
    );
  });

  it("says which table, column or setting is missing", () => {
    assertLines(readChanged((sheets) => delete sheets.Countries).lines, [/Countries table was not found/]);
    assertLines(readChanged(({ Sites }) => Sites.forEach((row) => row.pop())).lines, [
      /^Sites!A1: .*no "Lead time \(days\)" column/,
    ]);
    assertLines(readChanged(({ Trial }) => Trial.pop()).lines, [/^Trial!A1: .*lack "Target fill rate"/]);
    assert.equal(
      readChanged((sheets) =>
        onOneSheet(sheets, [
          ["Budget", 4],
          ["Patients", 600],
        ]),
      ).found,
      false,
    );
  });
});

describe("reading rows", () => {
  it("passes over blank rows, totals and notes", () => {
    assertSame(({ Sites, Countries }) => {
      Sites.splice(3, 0, ["Latvia total", null, 0.06], [], ["\u00a0", " "]);
      Sites.push(
        [null, null, 0.34],
        ["Total", null, 0.4, 5],
        [],
        ["Source: feasibility report, 2024"],
        ["* subject to contract"],
      );
      Countries.push(["Total", null, 50000, 700], ["Note: costs exclude VAT"]);
    });
  });

  it("takes a site whose name starts with Total for a site", () => {
    assert.equal(
      readChanged(({ Sites }) => (Sites[4][0] = "Total Care Clinic")).trial.sites[3].name,
      "Total Care Clinic",
    );
    assertLines(readChanged(({ Sites }) => (Sites[4][0] = "Total")).lines, [
      /^Sites!A5: "Total" could be a site or a total/,
    ]);
  });

  it("never drops a half-filled site in silence", () => {
    assertLines(readChanged(({ Sites }) => Sites.push(["Perm", "Russia"])).lines, [
      /^Sites!C6: .*blank/,
      /^Sites!D6: .*blank/,
    ]);
    assertLines(readChanged(({ Sites }) => Sites.push([], ["Perm", "Spain", "tbc", "tbc"])).lines, [/B7/, /C7/, /D7/]);
    assertLines(readChanged(({ Sites }) => Sites.push([null, "Russia", 0.1, 1])).lines, [/^Sites!A6: Site is blank/]);
    assertLines(
      readChanged(({ Sites }) => Sites.push([], ["Oslo", "Norway", "low", "fast"], ["Perm", "Russia", 0.1, 1])).lines,
      [/B7/, /C7/, /D7/],
    );
    assertSame(({ Sites }) => Sites.push([], ["Perm"]), [/^Sites!A7: "Perm" was taken for a note/]);
  });

  it("stops, with a warning, at an unrelated table further down", () => {
    assertSame(
      ({ Sites }) => Sites.push([], ["Milestone", "Owner", "Week", "Budget"], ["Launch", "Ops", 3, 900]),
      [/^Sites!A7: .*another table/],
    );
  });

  it("gives each site the country written once for its group, merged over it, or heading it", () => {
    const once = ({ Sites }) => (Sites[2][1] = Sites[4][1] = null);
    assertSame(once);
    assertSame(
      (sheets) => (
        once(sheets),
        (sheets.Sites = { rows: sheets.Sites, merges: [1, 3].map((row) => ({ row, column: 1, rows: 2, columns: 1 })) })
      ),
    );
    assertSame(({ Sites }) => {
      Sites.slice(1).forEach((row) => (row[1] = null));
      Sites.splice(3, 0, [null, "Russia"]);
      Sites.splice(1, 0, [null, "Latvia"]);
    });
  });

  it("refuses a blank country where the others are written in every row", () => {
    assertLines(readChanged(({ Sites }) => (Sites[3][1] = null)).lines, [/^Sites!B4: Country is blank/]);
  });

  it("refuses a rate that is merged over several sites", () => {
    const merges = [{ row: 1, column: 2, rows: 2, columns: 1 }];
    const { lines } = readChanged(
      (sheets) => ((sheets.Sites[2][2] = null), (sheets.Sites = { rows: sheets.Sites, merges })),
    );
    assert.match(lines[0], /^Sites!C3: This rate is merged over several sites/);
  });

  it("counts hidden rows, with a warning", () => {
    assertSame(
      (sheets) => (sheets.Sites = { rows: sheets.Sites, hiddenRows: [2, 3, 40] }),
      [/^Sites!A3: 2 hidden or filtered rows/],
    );
  });

  it("reports every problem at once, in the order of the cells", () => {
    const { lines } = readChanged(({ Trial, Countries, Sites }) => {
      Trial.push(["Shipment count", "Roughly"]);
      Countries.push(["LATVIA ", 1, 1, 1]);
      Sites[2][0] = "riga";
      Sites[3][1] = "Rusia";
      addColumn(Sites, "Include", "maybe");
    });
    const expected = [
      /^Trial!B5: .*Expected or Approximate/,
      /^Countries!A4: .*also in Countries!A2/,
      /^Sites!E2: .*neither Yes nor No/,
      /^Sites!A3: .*also in Sites!A2/,
    ];
    assertLines(lines, [...expected, /^Sites!B4: "Rusia" is not in the Countries table. Did you mean "Russia"\?$/]);
  });
});

describe("reading the network", () => {
  it("supplies sites directly or from another country, and drops a depot that supplies none", () => {
    const { trial, warned } = readChanged(({ Sites }) => {
      addColumn(Sites, "Supplied from", "russia", "DIRECT");
      Sites[2][1] = "Estonia";
    });
    assert.deepEqual([trial.depots.length, trial.sites.map((site) => site.depot)], [1, [0, null, 0, 0]]);
    assertLines(warned, [/^Countries!A2: The depot in Latvia supplies no site/]);
  });

  it("needs no Countries table for direct sites alone", () => {
    const { trial } = readChanged(
      (sheets) => (addColumn(sheets.Sites, "Supplied from", ...Array(4).fill("Direct")), delete sheets.Countries),
    );
    assert.deepEqual([trial.depots, trial.sites.length], [[], 4]);
  });

  it("leaves out a country with its sites, unless another's site depends on it", () => {
    const withoutRussia = ({ Countries, Sites }) => (
      addColumn(Countries, "Include", "yes", "No"),
      (Sites[3][2] = "tbc")
    );
    assert.deepEqual(
      readChanged(withoutRussia).trial.sites.map((site) => site.name),
      ["Riga", "Valmiera"],
    );
    assertLines(
      readChanged((sheets) => (withoutRussia(sheets), addColumn(sheets.Sites, "Supplied from", "Russia"))).lines,
      [/^Sites!E2: "Russia" is left out/],
    );
  });

  it("leaves out a site with a rate of 0, with a warning", () => {
    const { trial, warned } = readChanged(({ Sites }) => (Sites[1][2] = 0));
    assert.equal(trial.sites.length, 3);
    assertLines(warned, [/^Sites!C2: "Riga" has a rate of 0/]);
  });

  it("warns of rates that look monthly, and of recruitment too short for the formulas", () => {
    const { warned } = readChanged(({ Sites }) => Sites.slice(1).forEach((row) => (row[2] *= 30)));
    assertLines(warned, [/steady-state fill rates do not apply/, /^Sites!C1: These rates look monthly/]);
  });

  it("refuses a trial past the limits", () => {
    const sites = (count, country) => Array.from({ length: count }, (_, i) => [`S${i}`, country(i), 0.001, 1]);
    assertLines(readChanged(({ Sites }) => Sites.push(...sites(9997, () => "Latvia"))).lines, [
      /^Sites!A10002: The trial has 10001 sites/,
    ]);
    const depots = ({ Sites, Countries }) => {
      Sites.push(...sites(249, (i) => `Land ${i}`));
      Countries.push(...Sites.slice(5).map((row) => [row[1], 1, 1, 1]));
    };
    assertLines(readChanged(depots).lines, [/^Countries!A252: The trial has 251 depots/]);
    assertLines(readChanged(({ Sites }) => (Sites[4][2] = 600)).lines, [
      /^Countries!B3: "Russia" would use 12,001 kits/,
    ]);
    assertLines(readChanged((sheets) => (sheets.Sites = { rows: sheets.Sites, cut: true })).lines, [
      /^Sites!A1: .*runs past 25,000 rows/,
    ]);
  });

  it("lets a fault in the Current or Scenario columns stop only the jobs that use them", () => {
    const { inputs } = readChanged(
      ({ Sites }) => (
        addColumn(Sites, "Current stock", 2, null, 2, 2),
        addColumn(Sites, "Scenario: Few", "x", "perhaps")
      ),
    );
    assert.equal(inputs.current, null);
    assert.deepEqual(
      inputs.currentProblems.map(({ place }) => `${place.sheet} ${place.row}`),
      ["Countries 0", "Countries 0", "Sites 2"],
    );
    assert.deepEqual([inputs.scenarios[0].name, inputs.scenarioProblems.length], ["Few", 1]);
  });
});
