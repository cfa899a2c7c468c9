import { Spinner, Tab, TabList } from "@fluentui/react-components";
import { type ReactElement, type ReactNode, useState } from "react";
import type { Workbook } from "../hosts/workbook";
import type { Solver } from "../jobs/solver";
import { Status } from "./parts/status";
import { type Pane, usePane } from "./use-pane";
import { CompareView } from "./views/compare-view";
import { FormulasView } from "./views/formulas-view";
import { InputsView } from "./views/inputs-view";
import { PlanView } from "./views/plan-view";
import { StressView } from "./views/stress-view";
import { StudiesView } from "./views/studies-view";
import { Welcome } from "./views/welcome";

const VIEWS = {
  Plan: PlanView,
  "Stress test": StressView,
  Compare: CompareView,
  Studies: StudiesView,
  Formulas: FormulasView,
  Inputs: InputsView,
};
type ViewName = keyof typeof VIEWS;

interface Props {
  workbook: Workbook;
  solver: Solver;
  isVisible: boolean;
  /** The page's buttons for its file. */
  toolbar?: (pane: Pane) => ReactNode;
}

/** The pane, over either host. */
export function App({ workbook, solver, isVisible, toolbar }: Props): ReactElement {
  const pane = usePane(workbook, solver, isVisible);
  const [name, setName] = useState<ViewName>("Plan");
  const { reading, failure } = pane;
  const View = reading?.found || name === "Formulas" ? VIEWS[name] : Welcome;
  const open = (view: ViewName): void => {
    pane.dismiss();
    setName(view);
  };
  return (
    <>
      <header className="masthead">
        <div className="brand">
          <img src="assets/icon-64.png" alt="" width={24} height={24} />
          <h1>CTSC</h1>
          <span className="quiet">Clinical trial supply planning</span>
        </div>
        {toolbar?.(pane)}
        <TabList
          className="tabs"
          size="small"
          aria-label="Views"
          selectedValue={name}
          onTabSelect={(_, { value }) => open(value as ViewName)}
        >
          {Object.keys(VIEWS).map((view) => (
            <Tab key={view} value={view}>
              {view}
            </Tab>
          ))}
        </TabList>
      </header>
      <main className="stack" aria-label={name}>
        <Status pane={pane} />
        {reading ? (
          <View pane={pane} />
        ) : (
          failure.length === 0 && (
            <Spinner size="small" label="Reading the workbook. If a cell is being edited, press Enter." />
          )
        )}
      </main>
    </>
  );
}
