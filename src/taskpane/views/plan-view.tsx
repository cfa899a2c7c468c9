import type { ReactElement } from "react";
import type { Job } from "../../jobs/job";
import { Result, RunButton, useIsStale } from "../parts/result";
import { Message } from "../parts/status";
import type { Pane } from "../use-pane";

const JOB: Job = { kind: "optimize" };

export function PlanView({ pane }: { pane: Pane }): ReactElement {
  const isSheetStale = useIsStale(pane, JOB, pane.savedStamp);
  const isFresh = pane.outcomes.optimize === undefined;
  return (
    <>
      <RunButton pane={pane} labels={["Optimize", "Optimizing"]} job={JOB} />
      {isFresh && isSheetStale && (
        <Message intent="warning" title="The Plan sheets are out of date">
          The inputs have changed since they were written. Press Optimize to refresh them.
        </Message>
      )}
      {isFresh && (
        <p className="quiet">
          Finds the cheapest stock for the warehouse, each depot and each site, and writes it to three result sheets.
          Your own cells are never changed.
        </p>
      )}
      <Result pane={pane} kind="optimize" />
    </>
  );
}
