/* One rank's elements and faces in batches of LANES, with their geometry.
 *
 * A state vector is an array of Lanes in five parts: implicit elements, traces, explicit elements,
 * the outlets' memory, ghosts. The unknowns of an implicit stage are thus a prefix of it. */
#ifndef STRAKE_DG_SPACE_H
#define STRAKE_DG_SPACE_H

#include "dg/reference.h"
#include "mesh/share.h"
#include "physics/boundary.h"

typedef enum { EXPLICIT, IMPLICIT } Region;
enum { REGIONS = 2 };

/* The gradient of each reference coordinate, times the Jacobian determinant. */
typedef struct {
  Vector cofactor[DIM];
#if STRAKE_DIM == 3
  Lanes determinant; /* from the cofactors it would take a square root */
#endif
} Metric;

INLINE Lanes metric_determinant(const Metric *metric) {
#if STRAKE_DIM == 2
  const Vector *row = metric->cofactor;
  return row[0].along[0] * row[1].along[1] - row[0].along[1] * row[1].along[0];
#else
  return metric->determinant;
#endif
}

/* Of dg/shocks/added_viscosity.h. */
typedef struct {
  Vector row[DIM];          /* the tensor, in reference coordinates */
  Lanes rate[DIM];          /* bounds on the decay that it causes along each axis; they add up */
  Lanes on_side[MAX_SIDES]; /* what each side's penalty takes for a kinematic viscosity */
  Lanes kinematic;          /* across the shock or contact, in the case's units */
} AddedViscosity;

/* A step in time holds the added viscosity of its start. A steady residual finds its own. */
typedef enum { CAPTURING_OFF, CAPTURING_HELD, CAPTURING_LIVE } Capturing;

/* Lanes past `count` repeat the first element, with an inverse mass of zero. */
typedef struct {
  Shape shape;
  Region region;
  bool ghost;  /* owned by another rank; has no geometry */
  bool affine; /* one Metric serves all points */
  int count;
  int element[LANES];
  size_t offset;          /* of its coefficients in a state vector */
  size_t gradient_offset; /* of its DIM sets of coefficients in the mixed method's gradient */
  Metric *metric;
  /* Affine: one factor on the reference's. Other product shapes: a diagonal. Else a
   * symmetric matrix for each layer, packed by symmetric_place. */
  Lanes *inverse_mass;
  AddedViscosity *added; /* what is held */
  State *source;         /* at each point; NULL for none */
  Lanes *sponge;         /* likewise */
  State *target;         /* likewise, of the sponge; NULL for the free stream */
  Vector *position;      /* likewise; kept only for sources that depend on time or on the flow */
} Batch;

typedef enum {
  FACE_DG,        /* within a region that has no traces */
  FACE_HYBRID,    /* within the HDG region; has a trace */
  FACE_INTERFACE, /* explicit on the left, implicit on the right */
  FACE_BOUNDARY,  /* has only a left side */
} FaceKind;

enum { LEFT, RIGHT };

/* On each side, d/dn = across * (derivative across) + along . (derivatives along). */
typedef struct {
  Vector normal; /* from left to right */
  Lanes measure;
  Vector tangent[SIDE_DIM]; /* the gradients of the face's coordinates, within it */
  Lanes across[2], along[2][SIDE_DIM];
} FaceMetric;

/* Penalties are (order + 1)^2 / length, before the factor that the case gives. */
typedef struct {
  Lanes own_penalty[2];     /* with each side's volume over the face's area as the length */
  Lanes penalty;            /* of the flux that both sides share */
  Lanes share[2];           /* of each side in that flux's viscous average */
  Lanes in_plane[SIDE_DIM]; /* 0 for a coordinate along the mesh's span, and otherwise 1 */
  Lanes added_viscosity[2]; /* each side's `on_side` */
} FaceWeights;

/* One side of an element batch that feeds some lanes of a face batch. */
typedef struct {
  int batch, side;
  int orientation; /* of space_side_orientation */
  LaneRoute to_face, to_element;
} FaceSource;

/* The same for each lane of one side of a face batch. */
typedef struct {
  uint8_t source[LANES], orientation[LANES];
  LaneRoute to_face, to_element; /* of all sources as one; `taken` is that of the second */
  bool oriented;                 /* some lane's nodes are in another order */
  bool shifted;                  /* none are, and two sources fill the face from distinct lanes */
} SideOrigin;

/* The rows of a matrix. */
typedef struct {
  Vector row[DIM];
} Rotation;

/* A face has the coordinates of its left side. In 3D the right side's nodes are put in that order
 * as they are gathered; in 2D they stay as they are, and run the other way. */
enum { RIGHT_RUNS_BACKWARDS = DIM == 2 };

/* At a point of a nonreflecting outlet. The means are over about the time that the flow takes to
 * pass through the mesh. */
typedef struct {
  Lanes speed, mean_speed, mean_spreading;
} OutletMemory;

/* Lanes past `count` repeat the first face. */
typedef struct {
  const FaceReference *reference;
  FaceKind kind;
  Region region[2];
  int boundary; /* index in Problem.boundaries */
  bool affine;  /* one FaceMetric serves all points */
  int count;
  int face[LANES];
  int source_count[2];
  bool aligned[2]; /* the side is one element batch's, lane for lane and node for node */
  FaceSource *sources[2];
  SideOrigin origin[2];
  FaceMetric *metric;
  size_t trace_offset;   /* of its block of trace values in a state vector */
  size_t outlet_offset;  /* likewise, of an OutletMemory for each point */
  BoundaryValues *given; /* at each point of a boundary */
  Vector *position;      /* likewise */
  FaceWeights weights;
  Rotation
      *turn; /* of vectors, from the right side to the left; NULL unless periodic by rotation */
} FaceBatch;

typedef struct {
  int batch, lane; /* batch is -1 for what this rank does not hold */
} Place;

typedef struct {
  const Mesh *mesh;
  const Problem *problem;
  SpaceMethod method;
  const bool *implicit;  /* for each element */
  const int *owner;      /* likewise */
  int implicit_elements; /* of the whole, where the mesh is a share */
  const int *above;      /* for each element, the next in its stack or -1; NULL without lines */
  const Ranks *ranks;
  int threads;
  bool approximate; /* serves a preconditioner, so its quadrature is not raised */
} SpaceInputs;

typedef struct {
  SpaceInputs in;
  Gas gas;
  bool viscous;
  bool mixed; /* the implicit region uses HDG-MX, and there is viscosity */
  Capturing capturing;
  double thickening; /* from 0 to 1: a viscosity everywhere, with which steady shocks find their
                        place */
  State freestream;
  Reference reference[SHAPES]; /* of the product shape and those of the mesh; others are zero */
  FaceReference face_reference[FACE_SHAPES];
  Point *scratch; /* for space_scratch */

  int batch_count, face_batch_count;
  Batch *batches;
  FaceBatch *faces;
  int region_start[REGIONS], region_end[REGIONS]; /* owned batches, in the order to visit them */
  int region_elements[REGIONS];                   /* over all ranks */
  Place *element_place, *face_place;
  double *volume;         /* of each element held */
  double *side_viscosity; /* room for `on_side`, as [side][element] */

  size_t implicit_size; /* Lanes up to the end of the implicit elements */
  size_t unknown_size;  /* up to the end of the traces */
  size_t owned_size;    /* up to the ghosts */
  size_t state_size, gradient_size;
  double field_time[REGIONS]; /* at which each region's fields were last evaluated */
} Space;

StrakeStatus space_create(Arena *arena, const SpaceInputs *inputs, Space **result,
                          StrakeError *error);

/* The method's degree, or more where curved elements need it to keep a uniform flow. Local. */
int space_quadrature_degree(const Mesh *mesh, const SpaceMethod *method);

/* Makes an HDG-MX region use the terms of HDG-IP, or its own again. Returns whether that is a
 * change. */
bool space_allow_mixed(Space *space, bool allowed);

/* Brings sources and boundary values that change in time up to date. */
void space_set_time(Space *space, Region region, double time);

/* Which of a mesh face's two elements is on the left. The same on every rank. */
int space_left_of(const Space *space, int face);

/* From the order of a face's gathered nodes to that of the side which is `half` of it. */
int space_side_orientation(const Space *space, int face, int half);

/* Runs through the nonreflecting face batches, from NULL to NULL. */
const FaceBatch *space_next_outlet(const Space *space, const FaceBatch *last);

int space_most_points(const Space *space);      /* of any shape */
int space_most_face_points(const Space *space); /* likewise */

/* Room for the points of one batch, which at high order would overrun a thread's stack. Each thread
 * has its own, so call this only within a parallel region of at most `in.threads`. */
Point *space_scratch(const Space *space);

/* For a light pass over so many batches. With too few, starting threads costs more than it saves.
 */
static inline int space_threads_for(const Space *space, int batches) {
  enum { FEWEST_LANES = 2048 };
  const size_t lanes = (size_t)batches * VARIABLES * space->reference[PRODUCT_SHAPE].modes;
  return lanes < FEWEST_LANES ? 1 : space->in.threads;
}

static inline Region space_region_of(const Space *space, int element) {
  return space->in.implicit[element] ? IMPLICIT : EXPLICIT;
}

static inline bool space_owns(const Space *space, int element) {
  return space->in.owner[element] == ranks_self(space->in.ranks);
}

/* Whether viscous terms in a region come from the mixed method's gradient, or from derivatives. */
static inline bool space_is_mixed(const Space *space, Region region) {
  return space->mixed && region == IMPLICIT;
}

static inline bool space_is_primal(const Space *space, Region region) {
  return space->viscous && !space_is_mixed(space, region);
}

static inline int space_nodes(const Space *space) {
  return space->in.method.order + 1;
}

/* The distance between a side's blocks, whatever its shape. */
static inline int space_block_room(const Space *space) {
  return space->reference[PRODUCT_SHAPE].block_room;
}

static inline int space_side_size(const Space *space) {
  return space->reference[PRODUCT_SHAPE].side_size;
}

/* Of a side's rows, which are [block][variable]. */
static inline int side_row_start(const Space *space, const FaceReference *face, int row) {
  return row / VARIABLES * space_block_room(space) + row % VARIABLES * face->nodes;
}

static inline bool space_has_shape(const Space *space, Shape shape) {
  return space->reference[shape].modes > 0;
}

static inline const Reference *element_reference(const Space *space, int element) {
  return &space->reference[space->in.mesh->elements[element].shape];
}

static inline const Reference *batch_reference(const Space *space, const Batch *batch) {
  return &space->reference[batch->shape];
}

static inline int batch_size(const Space *space, const Batch *batch) {
  return VARIABLES * batch_reference(space, batch)->modes;
}

static inline int batch_metric_count(const Space *space, const Batch *batch) {
  return batch->affine ? 1 : batch_reference(space, batch)->points;
}

static inline int symmetric_place(int row, int column) {
  return row < column ? column * (column + 1) / 2 + row : row * (row + 1) / 2 + column;
}

static inline int batch_mass_count(const Space *space, const Batch *batch) {
  const Reference *reference = batch_reference(space, batch);
  if (batch->affine) return 1;
  if (batch->shape == PRODUCT_SHAPE) return reference->modes;
  return reference->layers * symmetric_place(reference->section_modes, 0);
}

static inline int face_metric_count(const FaceBatch *face) {
  return face->affine ? 1 : face->reference->points;
}

/* In Lanes; zero unless it is a nonreflecting outlet. */
static inline int face_outlet_size(const Space *space, const FaceBatch *face) {
  const bool remembers = face->kind == FACE_BOUNDARY &&
                         space->in.problem->boundaries[face->boundary].type == NONREFLECTING;
  return remembers ? face->reference->points * (int)(sizeof(OutletMemory) / sizeof(Lanes)) : 0;
}

static inline int face_sides(const FaceBatch *face) {
  return face->kind == FACE_BOUNDARY ? 1 : 2;
}

#endif
