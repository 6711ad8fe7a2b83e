// Loads Plotly and the fonts, once each, from the app's own server.

const url = (path) => new URL(path, document.baseURI).href;
const fonts = new Map();
let plotly;

export function loadPlotly(folder) {
  // Streamlit's own charts bring another Plotly, which may take over the global name later.
  plotly ??= new Promise((loaded, onerror) => {
    const script = { src: url(`${folder}/plotly.min.js`), onload: () => loaded(window.Plotly), onerror };
    document.head.append(Object.assign(document.createElement("script"), script));
  });
  return plotly;
}

export function loadFonts(families) {
  for (const family of families.filter((each) => !fonts.has(each))) {
    const face = new FontFace(family, `url(${url(`channel/fonts/${family}.ttf`)})`);
    fonts.set(family, face.load().then(() => document.fonts.add(face), () => fonts.delete(family)));
  }
  return Promise.all(families.map((family) => fonts.get(family)));
}
