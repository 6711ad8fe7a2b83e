// Loads Plotly and the fonts, once each, from the app's own server.

const fonts = new Map();
let plotly;

const url = (name) => new URL(`channel/${name}`, document.baseURI);

export function loadPlotly() {
  // Streamlit's own charts bring another Plotly, which may take over the global name later.
  plotly ??= new Promise((loaded, failed) => {
    const onerror = () => {
      plotly = null;
      failed(new Error("Plotly could not be loaded."));
    };
    document.head.append(Object.assign(document.createElement("script"), { src: url("plotly.js"), onload: () => loaded(window.Plotly), onerror }));
  });
  return plotly;
}

export function loadFonts(families) {
  for (const family of families.filter((each) => !fonts.has(each))) {
    const face = new FontFace(family, `url(${url(`fonts/${family}.ttf`)})`);
    fonts.set(family, face.load().then(() => document.fonts.add(face), () => fonts.delete(family)));
  }
  return Promise.all(families.map((family) => fonts.get(family)));
}
