/* What the functions on strings do. A call of `strlen` that the program does not define is one of `__ctlfo_strlen`. */
size_t __ctlfo_strlen(const char* text) {
  size_t length = 0;
  while (text[length] != 0) length++;
  return length;
}

size_t __ctlfo_strnlen(const char* text, size_t most) {
  size_t length = 0;
  while (length < most && text[length] != 0) length++;
  return length;
}

char* __ctlfo_strcpy(char* to, const char* from) {
  size_t i = 0;
  while ((to[i] = from[i]) != 0) i++;
  return to;
}

char* __ctlfo_strncpy(char* to, const char* from, size_t count) {
  size_t i = 0;
  for (; i < count && from[i] != 0; i++) to[i] = from[i];
  for (; i < count; i++) to[i] = 0;
  return to;
}

char* __ctlfo_strcat(char* to, const char* from) {
  __ctlfo_strcpy(to + __ctlfo_strlen(to), from);
  return to;
}

char* __ctlfo_strncat(char* to, const char* from, size_t most) {
  char* end = to + __ctlfo_strlen(to);
  size_t i = 0;
  for (; i < most && from[i] != 0; i++) end[i] = from[i];
  end[i] = 0;
  return to;
}

int __ctlfo_strcmp(const char* a, const char* b) {
  size_t i = 0;
  while (a[i] != 0 && a[i] == b[i]) i++;
  return (unsigned char)a[i] - (unsigned char)b[i];
}

int __ctlfo_strncmp(const char* a, const char* b, size_t most) {
  for (size_t i = 0; i < most; i++) {
    if (a[i] == 0 || a[i] != b[i]) return (unsigned char)a[i] - (unsigned char)b[i];
  }
  return 0;
}

int __ctlfo_memcmp(const unsigned char* a, const unsigned char* b, size_t count) {
  for (size_t i = 0; i < count; i++) {
    if (a[i] != b[i]) return a[i] - b[i];
  }
  return 0;
}

void* __ctlfo_memchr(const unsigned char* block, int wanted, size_t count) {
  for (size_t i = 0; i < count; i++) {
    if (block[i] == (unsigned char)wanted) return (void*)(block + i);
  }
  return 0;
}

char* __ctlfo_strchr(const char* text, int wanted) {
  for (; *text != (char)wanted; text++) {
    if (*text == 0) return 0;
  }
  return (char*)text;
}

char* __ctlfo_strrchr(const char* text, int wanted) {
  const char* last = 0;
  do {
    if (*text == (char)wanted) last = text;
  } while (*text++ != 0);
  return (char*)last;
}

char* __ctlfo_strstr(const char* text, const char* part) {
  for (;; text++) {
    size_t i = 0;
    while (part[i] != 0 && text[i] == part[i]) i++;
    if (part[i] == 0) return (char*)text;
    if (text[i] == 0) return 0;
  }
}

size_t __ctlfo_strspn(const char* text, const char* set) {
  size_t length = 0;
  while (text[length] != 0 && __ctlfo_strchr(set, text[length]) != 0) length++;
  return length;
}

size_t __ctlfo_strcspn(const char* text, const char* set) {
  size_t length = 0;
  while (__ctlfo_strchr(set, text[length]) == 0) length++;
  return length;
}

char* __ctlfo_strpbrk(const char* text, const char* set) {
  text += __ctlfo_strcspn(text, set);
  return *text != 0 ? (char*)text : 0;
}

char* __ctlfo_strndup(const char* text, size_t most) {
  size_t length = __ctlfo_strnlen(text, most);
  char* copy = __builtin_malloc(length + 1);
  copy[length] = 0;
  return __ctlfo_strncpy(copy, text, length);
}

char* __ctlfo_strdup(const char* text) { return __ctlfo_strcpy(__builtin_malloc(__ctlfo_strlen(text) + 1), text); }
