/**
 * The solutions' colours. The first eight follow Okabe and Ito's colour-blind-safe set. Each later
 * one is the colour farthest in Oklab from all before it (Glasbey's method) that has a contrast of
 * at least 3:1 with the ground. A solution has the same hue in both themes.
 */
// prettier-ignore
export const SOLUTION_PALETTE = {
  light: [
    '#0072b2', '#d55e00', '#008a64', '#b85c94', '#947d00', '#5b48c4', '#3a9bc7', '#7a4a2b',
    '#620156', '#0604ac', '#044b11', '#d056ff', '#990f94', '#1a4d68', '#fd3972', '#4c2905',
    '#9477dd', '#38a017', '#de25b4', '#a88278', '#4f6815', '#705881', '#9833e6', '#850e2c',
    '#0b6eff', '#3f6c6c', '#719872', '#662d88', '#9a2f62', '#2f2978', '#7e6c4d', '#0a3b38',
    '#4b344c', '#a85419', '#8f4fa9', '#4a07a6', '#415338', '#bf1c7f', '#448594', '#f12e1d',
    '#8d75a0', '#b657cc', '#df676b', '#298509', '#e356a2', '#9a2c0f', '#388cf0', '#99576c',
    '#b718c2', '#631730', '#819808', '#135298', '#3b22d7', '#b96558', '#be7c1c', '#01345e',
    '#d63f71', '#831169', '#64873d', '#703e66', '#5182c1', '#6965e6', '#433f09', '#3b9d9d',
  ],
  dark: [
    '#56b4e9', '#f0a030', '#2cc79c', '#e096c0', '#f0e442', '#a395f5', '#b5ecf5', '#c08a68',
    '#ca13b3', '#2f63f8', '#248430', '#886499', '#fc5ff4', '#2d8ab8', '#e0065b', '#aa5f04',
    '#955bfe', '#56e829', '#d462b2', '#f4bbac', '#81a904', '#e3c1fe', '#998bab', '#c15c67',
    '#508ff9', '#99c8c8', '#99e89b', '#c671fe', '#fb2b9a', '#6b6cd0', '#c2ae8e', '#16f6ed',
    '#f494f9', '#e16c10', '#a34ec6', '#b6b0e2', '#748769', '#ff71bb', '#41d9f8', '#f93825',
    '#a474c7', '#ca43e7', '#906968', '#8bff70', '#c63c8a', '#ff987e', '#617692', '#cf7a95',
    '#d381d8', '#e44d7d', '#abc54b', '#accdf8', '#7986cf', '#d33d2c', '#fdd7ac', '#8da8c3',
    '#c198a0', '#ab7097', '#8caa6e', '#e73dcd', '#2279dc', '#7978fb', '#928a07', '#12a7a7',
  ],
};
