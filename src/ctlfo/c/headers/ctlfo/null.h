/* What several headers define. */
#ifndef NULL
#define NULL ((void*)0)
#endif
