#include "output/files/joint_file.h"

#include <fcntl.h>
#include <linux/magic.h>
#include <sys/vfs.h>
#include <time.h>
#include <unistd.h>

typedef struct {
  Path path;
  uint64_t spare, token;
  int flags;
} Invitation;

/* Ranks may have started in different folders. */
static Path from_the_top(const char *path) {
  Path folder;
  if (path[0] == '/' || !getcwd(folder.text, sizeof folder.text)) return path_make("%s", path);
  return path_in(folder.text, path);
}

/* NFS writes back whole cached pages, over what other machines have put there, unless every write
 * goes through at once. */
static bool caches_pages(const char *path) {
  struct statfs system;
  return statfs(path, &system) == 0 && system.f_type == NFS_SUPER_MAGIC;
}

static StrakeStatus invite(JointFile *file, Invitation *invitation, StrakeError *error) {
  const Path temporary = path_hidden(file->path, "tmp");
  const bool alone = ranks_count(file->ranks) == 1,
             through = !alone && caches_pages(temporary.text);
  struct timespec now;
  clock_gettime(CLOCK_REALTIME, &now);
  invitation->path = from_the_top(temporary.text);
  invitation->token = (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
  invitation->flags = O_RDWR | O_CLOEXEC | O_NOFOLLOW | (through ? O_DSYNC : 0);
  file->descriptor = open(temporary.text, invitation->flags);
  const bool good = file->descriptor >= 0 && (!through || fdatasync(file->descriptor) == 0) &&
                    (alone || write_at(file->descriptor, &invitation->token,
                                       sizeof invitation->token, invitation->spare));
  return good ? STRAKE_OK : fail_to_write(file->path, error);
}

static bool accept_invitation(JointFile *file, const Invitation *invitation) {
  uint64_t token = 0;
  file->descriptor = open(invitation->path.text, invitation->flags | O_NONBLOCK);
  return file->descriptor >= 0 &&
         read_at(file->descriptor, &token, sizeof token, invitation->spare) &&
         token == invitation->token;
}

StrakeStatus joint_file_open(JointFile *file, const Ranks *ranks, const char *path, uint64_t spare,
                             StrakeError *error) {
  *file = (JointFile){ranks, path, 1, -1};
  Invitation invitation = {.spare = spare};
  TRY(ON_ROOT(ranks, invite(file, &invitation, error), error));
  ranks_broadcast(ranks, 0, &invitation, sizeof invitation);
  double reached = ranks_self(ranks) == 0 || accept_invitation(file, &invitation);
  ranks_min(ranks, &reached, 1);
  if (reached > 0) file->writers = ranks_count(ranks);
  if (ranks_self(ranks) < file->writers || file->descriptor < 0) return STRAKE_OK;
  close(file->descriptor);
  file->descriptor = -1;
  return STRAKE_OK;
}

StrakeStatus joint_file_close(JointFile *file, bool durable, StrakeStatus status,
                              StrakeError *error) {
  if (file->descriptor >= 0) {
    /* Rank 0 syncs the file itself, when that is complete. */
    if (status == STRAKE_OK && durable && ranks_self(file->ranks) > 0 &&
        fdatasync(file->descriptor) != 0)
      status = fail_to_write(file->path, error);
    if (close(file->descriptor) != 0 && status == STRAKE_OK)
      status = fail_to_write(file->path, error);
    file->descriptor = -1;
  }
  return ranks_agree(file->ranks, status, error);
}
