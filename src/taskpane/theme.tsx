import { FluentProvider, webDarkTheme, webLightTheme } from "@fluentui/react-components";
import { type ReactElement, type ReactNode, useEffect, useSyncExternalStore } from "react";
import "./pane.css";

const darkSystem = matchMedia("(prefers-color-scheme: dark)");

function onSystemChange(listener: () => void): () => void {
  darkSystem.addEventListener("change", listener);
  return () => darkSystem.removeEventListener("change", listener);
}

/** Follows Office's theme where there is one, and otherwise the system's. High contrast is the browser's own doing. */
export function Theme({ isDark, children }: { isDark?: boolean; children: ReactNode }): ReactElement {
  const isSystemDark = useSyncExternalStore(onSystemChange, () => darkSystem.matches);
  const dark = isDark ?? isSystemDark;
  useEffect(() => void (document.documentElement.style.colorScheme = dark ? "dark" : "light"), [dark]);
  return (
    <FluentProvider theme={dark ? webDarkTheme : webLightTheme} className="shell">
      {children}
    </FluentProvider>
  );
}
