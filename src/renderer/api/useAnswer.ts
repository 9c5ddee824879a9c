import { useEffect, useState } from 'react';
import { messageOf } from '@shared/errors';

/** A request is sent only once typing has paused for this long. */
const DELAY_MS = 250;

export type Question<Data> = (signal: AbortSignal) => Promise<Data>;

interface Answer<Data> {
  /** This is the latest answer, which may be to an earlier question. */
  data: Data | undefined;
  failure: string | null;
  isPending: boolean;
}

/**
 * Asks the service again whenever the question changes, and aborts the previous request. Null asks
 * nothing.
 */
export function useAnswer<Data>(question: Question<Data> | null): Answer<Data> {
  const [state, setState] = useState<{ to?: Question<Data>; data?: Data; failure?: string }>({});
  useEffect(() => {
    if (!question) return undefined;
    const controller = new AbortController();
    const { signal } = controller;
    const timer = setTimeout(() => {
      question(signal).then(
        (data) => {
          if (!signal.aborted) setState({ to: question, data });
        },
        (error: unknown) => {
          if (signal.aborted) return;
          setState(({ data }) => ({ to: question, data, failure: messageOf(error) }));
        },
      );
    }, DELAY_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [question]);

  const isAnswered = state.to === question;
  return {
    data: state.data,
    failure: isAnswered ? (state.failure ?? null) : null,
    isPending: question !== null && !isAnswered,
  };
}
