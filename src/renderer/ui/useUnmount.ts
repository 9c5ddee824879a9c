import { useEffect, useEffectEvent } from 'react';

/** Unlike an effect's own clean-up, it does not keep the first render's props, such as a whole run. */
export function useUnmount(onUnmount: () => void): void {
  const unmount = useEffectEvent(onUnmount);
  useEffect(() => () => unmount(), []);
}
