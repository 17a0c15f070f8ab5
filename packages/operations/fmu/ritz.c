/* FMI 2.0 for co-simulation, around recurrence.c. The model is the file resources/model.bin.
 * It needs no header but C99's:   cc -O2 -shared -fPIC -o ritz.so ritz.c -lm
 * Value references count through the inputs, the constants, and each output's value and bound. */
#include <stdio.h>
#include "recurrence.c"

#ifdef _WIN32
#define VISIBLE __declspec(dllexport)
#else
#define VISIBLE __attribute__((visibility("default")))
#endif
#ifdef FMI2_FUNCTION_PREFIX
#define JOINED(a, b) a##b
#define JOIN(a, b) JOINED(a, b)
#define FMI(name) VISIBLE JOIN(FMI2_FUNCTION_PREFIX, fmi2##name)
#else
#define FMI(name) VISIBLE fmi2##name
#endif

enum { OK = 0, DISCARD = 2, FAILED = 3 };
enum { CO_SIMULATION = 1 };
/* The bound before the first step, where the model has no state of its own. */
#define NO_BOUND 1e300

typedef unsigned Reference;
typedef void *Handle;
typedef const char *Text;
typedef struct {
  void (*log)(void *, const char *, int, const char *, const char *, ...);
  void *(*allocate)(size_t, size_t);
  void (*release)(void *);
  void (*step_finished)(void *, int);
  void *environment;
} Callbacks;

typedef struct {
  Model model;
  Callbacks callbacks;
  char *name;
  double *numbers;
} Instance;

static int fail(Instance *self, const char *format, double number) {
  const Callbacks *own = &self->callbacks;
  if (own->log) own->log(own->environment, self->name, FAILED, "logStatusError", format, number);
  return FAILED;
}

/* The location is a file: URI, with or without a host. */
static FILE *open_resource(const char *location) {
  char *path = malloc(strlen(location) + sizeof "/model.bin"), *to = path;
  FILE *file;
  unsigned byte;
  if (!path) return NULL;
  if (!strncmp(location, "file:", 5)) location += 5;
  if (!strncmp(location, "//localhost/", 12)) location += 11;
  if (!strncmp(location, "///", 3)) location += 2;
  if (location[0] == '/' && location[1] && location[2] == ':') location++;
  while (*location) {
    int escaped = location[0] == '%' && location[1] && location[2] && sscanf(location + 1, "%2x", &byte) == 1;
    *to++ = escaped ? (char)byte : *location;
    location += escaped ? 3 : 1;
  }
  strcpy(to, "/model.bin");
  file = fopen(path, "rb");
  free(path);
  return file;
}

static int load(Instance *self, const char *location) {
  FILE *file = location ? open_resource(location) : NULL;
  long bytes = file && !fseek(file, 0, SEEK_END) ? ftell(file) : 0;
  int whole = bytes > 0 && !fseek(file, 0, SEEK_SET) && (self->numbers = malloc(bytes)) && fread(self->numbers, bytes, 1, file);
  if (file) fclose(file);
  return whole && open_model(&self->model, self->numbers, bytes / sizeof(double));
}

/* Until a step is taken, the values are those of a trial step. */
static void preview(Model *model) {
  size_t k;
  advance(model);
  restart(model);
  for (k = 0; k < model->output_count; k++) model->outputs[k].bound = NO_BOUND;
}

static int reset(Model *model) {
  size_t k;
  for (k = 0; k < model->input_count; k++) model->inputs[k] = model->ranges.entries[3 * k + 2];
  restart(model);
  return OK;
}

int FMI(Reset)(Instance *self) { return reset(&self->model); }

static void release(Instance *self) {
  if (!self) return;
  close_model(&self->model);
  free(self->numbers);
  free(self->name);
  free(self);
}

void FMI(FreeInstance)(Instance *self) { release(self); }

Handle FMI(Instantiate)(const char *name, int type, const char *guid, const char *resources, const Callbacks *callbacks, int visible, int logging) {
  Instance *self = calloc(1, sizeof(Instance));
  if (self && callbacks && name && (self->name = malloc(strlen(name) + 1))) {
    strcpy(self->name, name);
    self->callbacks = *callbacks;
    if (type == CO_SIMULATION && load(self, resources)) {
      reset(&self->model);
      return self;
    }
    fail(self, type == CO_SIMULATION ? "resources/model.bin cannot be read" : "this FMU is for co-simulation", 0);
  }
  release(self);
  return NULL;
}

int FMI(GetReal)(Instance *self, const Reference *references, size_t count, double *values) {
  Model *model = &self->model;
  const size_t inputs = model->input_count, parameters = inputs + model->constants.columns;
  size_t k;
  if (!model->has_stepped) preview(model);
  for (k = 0; k < count; k++) {
    const size_t own = references[k], output = (own - parameters) / 2;
    if (own < inputs) values[k] = model->inputs[own];
    else if (own < parameters) values[k] = model->constants.entries[own - inputs];
    else if (output >= model->output_count) return fail(self, "no variable has the reference %.0f", own);
    else values[k] = (own - parameters) % 2 ? model->outputs[output].bound : model->outputs[output].value;
  }
  return OK;
}

int FMI(SetReal)(Instance *self, const Reference *references, size_t count, const double *values) {
  Model *model = &self->model;
  size_t k;
  for (k = 0; k < count; k++) {
    const double *range;
    if (references[k] >= model->input_count) {
      return fail(self, "the variable with the reference %.0f is no input; export again to change a constant", references[k]);
    }
    range = model->ranges.entries + 3 * references[k];
    if (!(values[k] >= range[0] && values[k] <= range[1])) return fail(self, "%g is outside the input's range, where no bound holds", values[k]);
    model->inputs[references[k]] = values[k];
  }
  return OK;
}

int FMI(DoStep)(Instance *self, double time, double length, int settled) {
  Model *model = &self->model;
  double steps = floor(length / model->step + 0.5);
  if (!(steps >= 0 && steps <= 1e9 && fabs(length / model->step - steps) < 1e-6)) {
    return fail(self, "a communication step must be a multiple of %g; export again for another", model->step);
  }
  for (; steps > 0; steps--) {
    if (!advance(model)) return fail(self, "no bound can be given at time %g", time);
  }
  return OK;
}

Text FMI(GetTypesPlatform)(void) { return "default"; }
Text FMI(GetVersion)(void) { return "2.0"; }
int FMI(SetDebugLogging)(Instance *self, int on, size_t count, const char **categories) { return OK; }
int FMI(SetupExperiment)(Instance *self, int has_tolerance, double tolerance, double start, int has_stop, double stop) { return OK; }
int FMI(EnterInitializationMode)(Instance *self) { return OK; }
int FMI(ExitInitializationMode)(Instance *self) { return OK; }
int FMI(Terminate)(Instance *self) { return OK; }

#define NO_VARIABLES(name) \
  int FMI(name)(Instance *self, const Reference *references, size_t count, void *values) { \
    return count ? fail(self, "every variable is a Real", 0) : OK; \
  }
NO_VARIABLES(GetInteger) NO_VARIABLES(GetBoolean) NO_VARIABLES(GetString)
NO_VARIABLES(SetInteger) NO_VARIABLES(SetBoolean) NO_VARIABLES(SetString)

#define NO_STATUS(name) \
  int FMI(name)(Instance *self, int kind, void *value) { return DISCARD; }
NO_STATUS(GetStatus) NO_STATUS(GetRealStatus) NO_STATUS(GetIntegerStatus)
NO_STATUS(GetBooleanStatus) NO_STATUS(GetStringStatus)

/* The standard wants these to exist, though modelDescription.xml does not offer them. */
#define NOT_OFFERED(name) \
  int FMI(name)(Instance *self) { return fail(self, "fmi2" #name " is not offered", 0); }
NOT_OFFERED(GetFMUstate) NOT_OFFERED(SetFMUstate) NOT_OFFERED(FreeFMUstate)
NOT_OFFERED(SerializedFMUstateSize) NOT_OFFERED(SerializeFMUstate) NOT_OFFERED(DeSerializeFMUstate)
NOT_OFFERED(GetDirectionalDerivative) NOT_OFFERED(SetRealInputDerivatives)
NOT_OFFERED(GetRealOutputDerivatives) NOT_OFFERED(CancelStep)
