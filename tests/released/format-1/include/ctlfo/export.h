/* Marks what the shared library exports. */
#ifndef CTLFO_EXPORT_H
#define CTLFO_EXPORT_H

#if defined(__GNUC__)
#define CTLFO_API __attribute__((visibility("default")))
#else
#define CTLFO_API
#endif

#endif
