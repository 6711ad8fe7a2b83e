// Loads the fonts, once each, from the app's own server.

const fonts = new Map();

const url = (name) => new URL(`channel/${name}`, document.baseURI);

export function loadFonts(families) {
  for (const family of families.filter((each) => !fonts.has(each))) {
    const face = new FontFace(family, `url(${url(`fonts/${family}.ttf`)})`);
    fonts.set(family, face.load().then(() => document.fonts.add(face), () => fonts.delete(family)));
  }
  return Promise.all(families.map((family) => fonts.get(family)));
}
