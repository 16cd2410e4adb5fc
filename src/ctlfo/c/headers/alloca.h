/* Memory that lasts until the function returns. */
#pragma once
#define _ALLOCA_H 1
void* alloca(size_t);
