import { useEffect, useState } from 'react';
import { closeDialog } from '../state/dialogs';
import { showFailure } from '../state/notices';

/** Loads what a dialog needs from the service, and gives null until it comes. A failure closes the dialog. */
export function useLoaded<Data>(load: () => Promise<Data>): Data | null {
  const [data, setData] = useState<Data | null>(null);
  const [loading] = useState(load);
  useEffect(() => {
    loading.then(setData, (error: unknown) => {
      closeDialog();
      showFailure(error);
    });
  }, [loading]);
  return data;
}
