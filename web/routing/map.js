const none = () => () => {};
export const map = { addLayer: none, addHandler: none, addDetails: none, setTiles() {}, redraw() {}, fit() {}, reveal() {}, centre: () => ({ x: 0, y: 0 }) };
