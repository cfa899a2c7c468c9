// The model written out again in the most literal way, sharing no code with the product. Only for small trials.

const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);
const range = (from, to) => Array.from({ length: Math.max(0, to - from + 1) }, (_, i) => from + i);

const logFactorials = [0];
function logFactorial(n) {
  while (logFactorials.length <= n) logFactorials.push(logFactorials.at(-1) + Math.log(logFactorials.length));
  return logFactorials[n];
}

const poissonChance = (k, mean) => (mean === 0 ? +(k === 0) : Math.exp(k * Math.log(mean) - mean - logFactorial(k)));

function binomialChance(k, n, p) {
  if (k > n) return 0;
  if (p >= 1) return +(k === n);
  const ways = logFactorial(n) - logFactorial(k) - logFactorial(n - k);
  return Math.exp(ways + k * Math.log(p) + (n - k) * Math.log1p(-p));
}

const farTail = (mean) => Math.ceil(mean + 10 * Math.sqrt(mean) + 15);

/** P(the depot owes b kits), for b = 0, 1, … */
function backorders(mean, r, Q) {
  const chances = range(0, farTail(mean)).map(() => 0);
  for (const demand of range(0, farTail(mean))) {
    const chance = poissonChance(demand, mean) / Q;
    for (let y = r + 1; y <= r + Q; y++) chances[Math.max(0, demand - y)] += chance;
  }
  return chances;
}

/** Returns k => P(B + D = k). `depot` is null, or has rate, leadTime, reorderPoint and orderQuantity. */
function outstanding(site, depot, method) {
  const own = site.rate * site.leadTime;
  if (!depot) return (k) => poissonChance(k, own);
  const owed = backorders(depot.rate * depot.leadTime, depot.reorderPoint, depot.orderQuantity);
  const p = Math.min(1, site.rate / depot.rate);
  if (method === "Exact") {
    const known = [];
    const mine = (j) => (known[j] ??= sum(owed.map((chance, b) => chance * binomialChance(j, b, p))));
    return (k) => sum(range(0, k).map((j) => mine(j) * poissonChance(k - j, own)));
  }
  const owedMean = sum(owed.map((chance, b) => chance * b));
  const owedVariance = sum(owed.map((chance, b) => chance * (b - owedMean) ** 2));
  const mean = own + p * owedMean;
  const variance = own + p * (1 - p) * owedMean + p * p * owedVariance;
  if (variance <= mean * (1 + 1e-12)) return (k) => poissonChance(k, mean);
  const size = (mean * mean) / (variance - mean);
  const failure = (variance - mean) / variance;
  const first = Math.exp(size * Math.log1p(-failure));
  return (k) => range(1, k).reduce((chance, i) => (chance * failure * (size + i - 1)) / i, first);
}

const fillRate = (stock, site, depot, method = "Exact") =>
  sum(range(0, stock - 1).map(outstanding(site, depot, method)));

function baseStock(site, depot, method, patients) {
  const chance = outstanding(site, depot, method);
  let [stock, fill] = [0, 0];
  while (stock < patients && fill < site.target - 1e-12) fill += chance(stock++);
  return stock;
}

function shipments(patients, share, r, Q, smallest, count) {
  if (count === "Approximate") return Math.max(0, Math.ceil(((patients - r - smallest) * share) / Q - 1e-11) - 1);
  const n = patients - r - smallest - 1;
  return sum(range(0, n).map((k) => binomialChance(k, n, share) * Math.floor(k / Q)));
}

/** Every position of every depot. */
function positions(trial) {
  const { patients } = trial;
  return trial.depots.map((depot, index) => {
    const sites = trial.sites.filter((site) => site.depot === index);
    const rate = sum(sites.map((site) => site.rate));
    const share = rate / sum(trial.sites.map((site) => site.rate));
    return range(trial.lowestReorderPoint, patients).flatMap((r) =>
      range(1, Math.min(depot.containerSize ?? patients, patients)).map((Q) => {
        const supply = { rate, leadTime: depot.leadTime, reorderPoint: r, orderQuantity: Q };
        const stocks = sites.map((site) => baseStock(site, supply, trial.fillRateMethod, patients));
        const count = shipments(patients, share, r, Q, Math.min(...stocks), trial.shipmentCount);
        const kits = r + Q + sum(stocks);
        const shipping = depot.fixedCost * (1 + count) + depot.costPerKit * (kits + count * Q);
        const cover = Math.min(patients, r + Q + Math.min(...stocks));
        return { reorderPoint: r, orderQuantity: Q, kits, siteKits: sum(stocks), cover, shipping };
      }),
    );
  });
}

/** Tries every combination of positions. Returns the fewest kits of any plan, and the best plan's score if one fits. */
function bestPlan(trial, lists = positions(trial)) {
  const direct = trial.sites
    .filter((site) => site.depot === null)
    .map((s) => baseStock(s, null, "Exact", trial.patients));
  let [near, lowest, fewestKits] = [[], Infinity, Infinity];
  const visit = (depot, cover, kits, shipping, siteKits, reorderPoints) => {
    if (depot < lists.length) {
      for (const p of lists[depot]) {
        const covered = Math.min(cover, p.cover);
        visit(
          depot + 1,
          covered,
          kits + p.kits,
          shipping + p.shipping,
          siteKits + p.siteKits,
          reorderPoints + p.reorderPoint,
        );
      }
      return;
    }
    const totalKits = trial.patients - cover + kits;
    const cost = trial.kitCost * (totalKits - trial.patients) + shipping;
    fewestKits = Math.min(fewestKits, totalKits);
    if (totalKits > (trial.kitsAvailable ?? Infinity) || cost > lowest * (1 + 1e-10)) return;
    if (cost < lowest) near = near.filter((plan) => plan.cost <= cost * (1 + 1e-10));
    lowest = Math.min(lowest, cost);
    near.push({ cost, totalKits, siteKits, reorderPoints });
  };
  visit(0, Math.min(trial.patients, ...direct), sum(direct), 0, sum(direct), 0);
  near.sort((a, b) => a.totalKits - b.totalKits || a.siteKits - b.siteKits || a.reorderPoints - b.reorderPoints);
  return { fewestKits, best: near[0] ?? null };
}

module.exports = { bestPlan, binomialChance, fillRate, positions, range, shipments, sum };
