/** Space is dark in either theme. */
export const GLOBE_COLORS = {
  space: '#070a0f',
  aircraft: '#ffffff',
  orbit: '#7f93ad2e',
  outOfView: '#8d9aa9',
  inView: '#dbe6f2',
  measured: '#7dff9a',
};
