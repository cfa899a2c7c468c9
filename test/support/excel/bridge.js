/**
 * Runs in the page before any of its scripts, and gives office.js the `window.external` of Excel on Windows.
 * Batches go to Node through `window.sendToExcel`, and events come back through `window.receiveFromExcel`.
 */
function installBridge({ sets, theme, hidden }) {
  const [RICH_API_REQUEST, RICH_API_MESSAGE] = [93, 33];
  const safeArray = (items) => ({ toArray: () => items, dimensions: () => 1 });
  const listeners = [];
  const answers = {
    GetAppType: 1,
    GetSolutionRef: "ctsc",
    GetSolutionToken: "",
    GetAppVersionMajor: 16,
    GetAppVersionMinor: 1,
    GetHostFullVersion: "16.0.17000.20000",
    GetAppUILocale: "en-US",
    GetAppDataLocale: "en-US",
    GetDocUrl: "",
    GetAppCapabilities: 0,
    GetActivationMode: 1,
    GetControlIntegrationLevel: 1,
    GetInitialDisplayMode: hidden ? 1 : 2,
    GetSupportedMatrix: JSON.stringify(sets),
    GetOfficeThemeInfo: JSON.stringify({ bodyBackgroundColor: theme === "dark" ? 0x262626 : 0xffffff }),
    GetSettings: { Read() {} },
  };
  const context = Object.fromEntries(Object.entries(answers).map(([name, answer]) => [name, () => answer]));

  window.external = {
    // The last field is flags: 1 for a shared runtime, and 2 for cell functions.
    GetHostInfo: () => "Excel$Win32$16.01$en-US$$$disableLogging$3",
    GetContext() {
      // office.js itself then refuses any call that is beyond the requirement sets.
      if (window.OfficeExtension?.CommonUtility) window.OfficeExtension.CommonUtility._doApiNotSupportedCheck = true;
      return context;
    },
    Execute(id, parameters, callback) {
      if (id !== RICH_API_REQUEST) return reportError(new Error(`The host call ${id} is unknown.`));
      const { 4: body, 6: flags } = parameters[0];
      window.sendToExcel(body, flags).then((reply) => callback(safeArray([0, safeArray([200, safeArray([]), reply])])));
    },
    RegisterEvent(id, target, listener, callback) {
      if (id === RICH_API_MESSAGE) listeners.push((payload) => listener(id, payload));
      setTimeout(() => callback(safeArray([0])));
    },
  };
  window.receiveFromExcel = (entries) => listeners.forEach((listener) => listener(safeArray(entries.map(safeArray))));
}

module.exports = { installBridge };
