/**
 * Space is dark in either theme. These are apart from the scenes, so that the legend does not load
 * Cesium.
 */
export const GLOBE_COLORS = {
  space: '#070a0f',
  vehicle: '#ffffff',
  orbit: '#7f93ad2e',
  outOfView: '#8d9aa9',
  inView: '#dbe6f2',
  measured: '#7dff9a',
};
