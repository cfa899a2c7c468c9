// A trial played with an event list and real queues, sharing no code with the product.

/** @param arrivals [day, site] for each patient. */
function playByEvents(trial, plan, arrivals) {
  const events = arrivals.map(([day, site], patient) => ({
    day,
    run: () => enrol(day, sites[site], trial.patients - 1 - patient),
  }));
  // Kits that arrive at the very moment of a patient are on the shelf first.
  const at = (day, run) =>
    events.splice((events.findIndex((event) => event.day >= day) + 1 || events.length + 1) - 1, 0, { day, run });
  let warehouse = plan.centralStock;
  let daysWaited = 0;
  const depots = plan.depots.map(({ reorderPoint, orderQuantity }, index) => {
    const smallest = Math.min(
      ...plan.sites.filter((_, site) => trial.sites[site].depot === index).map((site) => site.baseStock),
    );
    const opening = reorderPoint + orderQuantity;
    return {
      ...trial.depots[index],
      reorderPoint,
      orderQuantity,
      smallest,
      onHand: opening,
      position: opening,
      queue: [],
      shipments: 0,
    };
  });
  const sites = plan.sites.map(({ baseStock }, index) => ({
    ...trial.sites[index],
    onHand: baseStock,
    position: baseStock,
    queue: [],
    missed: 0,
  }));

  function send(day, site) {
    at(day + site.leadTime, () =>
      site.queue.length > 0 ? (daysWaited += day + site.leadTime - site.queue.shift()) : site.onHand++,
    );
  }

  function issue(day, depot) {
    for (; depot.onHand > 0 && depot.queue.length > 0; depot.onHand--) send(day, depot.queue.shift());
  }

  function enrol(day, site, left) {
    if (site.onHand > 0) site.onHand--;
    else site.missed += Number(site.queue.push(day) > 0);
    const depot = depots[site.depot];
    if (--site.position < left) {
      site.position++;
      if (depot) depot.position -= Number(depot.queue.push(site) > 0);
      if (depot) issue(day, depot);
      else if (warehouse > 0) send(day, site, warehouse--);
    }
    if (!depot || depot.position > depot.reorderPoint || left <= depot.position + depot.smallest) return;
    const kits = Math.min(warehouse, depot.orderQuantity);
    warehouse -= kits;
    depot.position += kits;
    depot.shipments += Number(kits > 0);
    at(day + depot.leadTime, () => issue(day + depot.leadTime, Object.assign(depot, { onHand: depot.onHand + kits })));
  }

  while (events.length > 0) events.shift().run();
  const total = (places) => places.reduce((kits, place) => kits + place.onHand, 0);
  return {
    missed: sites.map((site) => site.missed),
    unserved: sites.map((site) => site.queue.length),
    shipments: depots.map((depot) => depot.shipments),
    leftOver: { warehouse, depots: total(depots), sites: total(sites) },
    daysWaited,
  };
}

module.exports = { playByEvents };
