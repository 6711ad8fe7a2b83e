// Loads each font once, from the app's own server.

const fonts = new Map();

export function loadFonts(families) {
  for (const family of families.filter((each) => !fonts.has(each))) {
    const face = new FontFace(family, `url(${new URL(`channel/fonts/${family}.ttf`, document.baseURI)})`);
    fonts.set(family, face.load().then(() => document.fonts.add(face), () => fonts.delete(family)));
  }
  return Promise.all(families.map((family) => fonts.get(family)));
}
