/* [integral NAME]. */
#include "case/builders/builder.h"

#include "case/builders/groups.h"
#include "case/syntax/ascii.h"

static StrakeStatus list_faces(Builder *builder, const Section *section, const char *name,
                               CaseIntegral *integral) {
  const Mesh *mesh = builder->setup->mesh;
  TRY_AT(groups_require(mesh, DIM - 1, name, builder->error), builder, section, "boundary");
  bool *listed;
  ALLOCATE(&builder->scratch, listed, mesh->face_count, builder->error);
  for (Members in = groups_members(mesh, DIM - 1, name); members_next(&in);) {
    CHECK(face_is_open(mesh, in.member), builder, section, "boundary",
          "'%.200s' has %s faces, which have no outward normal; name an open boundary", name,
          mesh_face_is_periodic(&mesh->faces[in.member]) ? "periodic" : "interior");
    integral->face_count += !listed[in.member];
    listed[in.member] = true;
  }
  int *faces;
  ALLOCATE(builder->kept, faces, integral->face_count, builder->error);
  integral->faces = faces;
  for (int face = 0; face < mesh->face_count; face++)
    if (listed[face]) *faces++ = face;
  return STRAKE_OK;
}

static StrakeStatus read_integral(Builder *builder, const Section *section,
                                  CaseIntegral *integral) {
  CHECK(section_entry(section, "of"), builder, section, NULL,
        "the key of is missing; add one such as `of = 0.5*rho*(u^2 + v^2%s)`",
        DIM == 3 ? " + w^2" : "");
  CHECK(!word_equal(section->name, "time"), builder, section, NULL,
        "integrals.csv has a column `time` already; choose another name");
  const Entry *boundary = section_entry(section, "boundary");
  const unsigned variables = USES_FLOW | USES_VORTICITY | (boundary ? USES_NORMAL : 0);
  TRY(read_expression(builder, section, "of", variables, &integral->of));
  for (unsigned hidden = integral->of.hidden & variables; hidden; hidden &= hidden - 1)
    notes_add(&builder->setup->notes,
              "In [integral %.200s], %s is the name from [constants], not the flow's own. Rename "
              "that constant if you mean the flow.",
              section->name, variable_name(hidden));
  if (boundary) TRY(list_faces(builder, section, boundary->value, integral));
  return builder_keep_text(builder, section->name, &integral->name);
}

StrakeStatus build_integrals(Builder *builder) {
  const Section *first = builder_section(builder, "integral");
  OutputSettings *output = &builder->setup->output;
  for (const Section *section = first; section; section = section_find(section->next, "integral"))
    output->integral_count++;
  CaseIntegral *integrals;
  ALLOCATE(builder->kept, integrals, output->integral_count, builder->error);
  output->integrals = integrals;
  for (const Section *section = first; section; section = section_find(section->next, "integral"))
    TRY(read_integral(builder, section, integrals++));
  return STRAKE_OK;
}
