export const T = {
  w: 9e-4,
  z: 0.4,
  satBias: 3.5,
  satDrift: 0.005,
  satWalk: 1e-5,
  before: 5,
  after: 2.5,
  floor: 0.1,
};
