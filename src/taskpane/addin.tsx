import { type ReactElement, useEffect, useState } from "react";
import { createRoot } from "react-dom/client";
import { ExcelWorkbook } from "../hosts/excel/excel-workbook";
import { EXCEL_API } from "../hosts/excel/run";
import { Solver } from "../jobs/solver";
import { App } from "./app";
import { Theme } from "./theme";

const [workbook, solver] = [new ExcelWorkbook(), new Solver()];
const container = document.getElementById("root") as HTMLElement;

function isOfficeDark(): boolean | undefined {
  const [, ...channels] = /^#(..)(..)(..)$/.exec(Office.context.officeTheme?.bodyBackgroundColor ?? "") ?? [];
  return channels.length > 0 ? channels.reduce((total, hex) => total + parseInt(hex, 16), 0) < 384 : undefined;
}

function AddIn({ startsHidden }: { startsHidden: boolean }): ReactElement {
  const [isVisible, setVisible] = useState(!startsHidden);
  useEffect(() => {
    const show = (): void => setVisible(true);
    // Should Excel not report that the pane has opened, its getting the pointer or the focus shows that it has.
    for (const event of ["focus", "pointerover"]) addEventListener(event, show);
    Office.addin
      .onVisibilityModeChanged(({ visibilityMode }) => setVisible(visibilityMode !== Office.VisibilityMode.hidden))
      .catch(show);
  }, []);
  return (
    <Theme isDark={isOfficeDark()}>
      <App workbook={workbook} solver={solver} isVisible={isVisible} />
    </Theme>
  );
}

function say(message: string): void {
  container.replaceChildren(
    Object.assign(document.createElement("p"), { className: "fallback", role: "alert", textContent: message }),
  );
}

if (typeof Office === "undefined") {
  say(
    "Office's own script could not be loaded. Check that this computer can reach appsforoffice.microsoft.com, and open the pane again.",
  );
} else {
  void Office.onReady((info) => {
    if (info.host !== Office.HostType.Excel) {
      say("This is the pane for Excel. To work on a file in this browser, open index.html at this same address.");
    } else if (
      !Office.context.requirements.isSetSupported("ExcelApi", EXCEL_API) ||
      !Office.context.requirements.isSetSupported("SharedRuntime", "1.1")
    ) {
      say(
        "This version of Excel is too old for CTSC. Use Microsoft 365 or Excel on the web. The CTSC page does the same jobs in a browser: ask IT for its address.",
      );
    } else {
      const startsHidden =
        (info as { addin?: { visibilityMode?: string } }).addin?.visibilityMode === Office.VisibilityMode.hidden;
      createRoot(container).render(<AddIn startsHidden={startsHidden} />);
    }
  });
}
