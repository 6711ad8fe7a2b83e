// Loads Plotly and the label font, once, from the app's own server.

let loading;

function loadScript(src) {
  return new Promise((onload, onerror) => {
    document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
  });
}

export function loadAssets(folders) {
  const url = (path) => new URL(path, document.baseURI).href;
  loading ??= Promise.all([
    // Streamlit's own charts bring another Plotly, which may take over the global name later.
    loadScript(url(`${folders.plotly}/plotly.min.js`)).then(() => window.Plotly),
    new FontFace("FiraGO", `url(${url(`${folders.fonts}/FiraGO.ttf`)})`).load().then((font) => document.fonts.add(font)),
  ]).then(([Plotly]) => Plotly);
  return loading;
}
