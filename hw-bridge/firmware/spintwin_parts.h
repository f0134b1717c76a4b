/* What the core's own files share. A sketch includes spintwin.h only. */
#ifndef SPINTWIN_PARTS_H
#define SPINTWIN_PARTS_H

#include "spintwin.h"

extern const spintwin_config *spintwin_setup;

static inline bool spintwin_reached(uint32_t now, uint32_t at) { return (int32_t)(now - at) >= 0; }

/* spintwin_columns.c: edges and the column timer. */

typedef struct {
  uint32_t at;
  uint32_t period; /* 0 for the first edge */
  uint16_t count;
  uint16_t shown, overruns;
  uint32_t worst_latency;
  bool faked, first, timed;
} spintwin_edge;

bool spintwin_take_edge(spintwin_edge *edge);
/* Shows a table of `table_columns` as `columns` a turn, from the next edge on. Zeros make it dark. */
void spintwin_set_columns(uint16_t columns, uint16_t table_columns);
/* Fakes an edge every `period` ticks, or goes back to the sensor for 0. */
void spintwin_fake_edges(uint32_t period);

/* spintwin_motor.c: the speed loop. */

void spintwin_motor_edge(uint32_t at, uint32_t period);
/* The speed by the last turn, or less if the present one is taking longer; 0 if unknown. */
float spintwin_motor_rpm(uint32_t now);
void spintwin_motor_reset(uint32_t now);
/* The duty that makes for `target_rpm`, at most `limit`. */
uint16_t spintwin_motor_duty(uint32_t now, uint16_t target_rpm, uint16_t limit);

#endif
