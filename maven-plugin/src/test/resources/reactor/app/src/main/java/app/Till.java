package app;

import lib.Counter;

class Till {
  void close(Counter sales) {
    sales.reset();
  }
}
