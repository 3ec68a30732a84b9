import RequestQueue from 'kafkajs/src/network/requestQueue/index.js';

/**
 * Each connection sets a timer to look at its waiting requests, even when none waits. The delay is then negative,
 * so it fires every millisecond for ever, and Node prints a warning. Whatever adds a request sets the timer anew.
 */
export function stopIdleTimer(): void {
  const schedule = RequestQueue.prototype.scheduleCheckPendingRequests;
  RequestQueue.prototype.scheduleCheckPendingRequests = function () {
    if (this.pending.length > 0) schedule.call(this);
  };
}
