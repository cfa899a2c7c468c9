const { drawTrial } = require("./trials");

const MEDIUM = { sites: 466, depots: 36, patients: 19_435, containerSize: 200 };
const SMALL = { sites: 200, depots: 20, patients: 2_000, containerSize: 200 };

function withLeadTimes(trial, depotDays, siteDays) {
  const depots = trial.depots.map((depot) => ({ ...depot, leadTime: depotDays }));
  return { ...trial, depots, sites: trial.sites.map((site) => ({ ...site, leadTime: siteDays })) };
}

/** By name: what draws the trial, and its target in milliseconds and megabytes, if it has one. */
const CASES = {
  "466 sites, 36 depots, 19,435 patients": [() => drawTrial(MEDIUM), 500],
  "The same with a kit limit that binds": [() => ({ ...drawTrial(MEDIUM), kitsAvailable: 22_000 }), 2000],
  "The same with no container limit": [() => drawTrial({ ...MEDIUM, containerSize: null }), 2000],
  "The same with a kit cost of 0.01": [() => ({ ...drawTrial(MEDIUM), kitCost: 0.01 }), 2000],
  "2,000 sites, 60 depots, 20,000 patients": [
    () => drawTrial({ sites: 2000, depots: 60, patients: 20_000, containerSize: 300 }),
    2000,
    300,
  ],
  "One depot, 20,000 patients": [
    () => drawTrial({ sites: 40, depots: 1, patients: 20_000, containerSize: null }),
    2000,
  ],
  "High volume: a lead-time demand of 900": [
    () => withLeadTimes(drawTrial({ sites: 3, depots: 1, patients: 15_000, containerSize: 500, days: 1000 }), 60, 7),
    2000,
  ],
  "200 sites, 20 depots, 2,000 patients": [() => drawTrial(SMALL)],
  "Ten times those sites": [() => drawTrial({ ...SMALL, sites: 2000 })],
  "Ten times those patients": [() => drawTrial({ ...SMALL, patients: 20_000 })],
  "The limits: 10,000 sites, 250 depots, 100,000 patients": [
    () => drawTrial({ sites: 10_000, depots: 250, patients: 100_000, containerSize: null }),
  ],
};

module.exports = { CASES };
