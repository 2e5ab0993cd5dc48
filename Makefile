# Each target first installs the Debian packages that it needs; SETUP=0 turns that off.
# docs/install.md lists the targets and variables.
MAKEFLAGS += --no-print-directory
PREFIX ?= /usr/local
PYTHON ?= /usr/bin/python3
JOBS ?= $(shell nproc)
FUZZ_SECONDS ?= 600

WITH_MPI := $(filter 1,$(MPI))
BUILD := build$(if $(WITH_MPI),-mpi)
OPTIONS := -DSTRAKE_MPI=$(if $(WITH_MPI),ON,OFF) -DSTRAKE_PYTHON=$(PYTHON) $(CMAKE_OPTIONS)
REQUIRE := @$(if $(filter 0,$(SETUP)),true,packaging/require) build $(if $(WITH_MPI),mpi)
CMAKE := CMAKE_GENERATOR="$$(command -v ninja >/dev/null && echo Ninja || echo Unix Makefiles)"
CONFIGURE := @$(CMAKE) cmake -S . --log-level=WARNING $(OPTIONS)
export CMAKE_BUILD_PARALLEL_LEVEL := $(JOBS)

# Tests share the cores, so their threads must not spin; their ranks stay on this machine.
CTEST := @OMP_WAIT_POLICY=passive OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 \
  OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader \
  OMPI_MCA_oob_tcp_if_include=lo \
  ctest --parallel $(JOBS) --output-on-failure --no-tests=error --timeout 600 $(CTEST_OPTIONS)

.PHONY: all demo demo-3d test validate bench lint sanitize fuzz install package wheel clean
.NOTPARALLEL:

all:
	$(REQUIRE)
	$(CONFIGURE) -B $(BUILD) $(if $(wildcard $(BUILD)/CTestTestfile.cmake),,-DSTRAKE_TESTS=OFF)
	@cmake --build $(BUILD) --target strake libstrake

demo: all
	$(BUILD)/strake run examples/cylinder/cylinder.ini --output $(BUILD)/demo --overwrite

demo-3d: all
	$(BUILD)/strake run examples/sphere/sphere.ini --output $(BUILD)/demo-3d --overwrite

test:
	$(REQUIRE) test
	$(CONFIGURE) -B $(BUILD) -DSTRAKE_TESTS=ON
	@cmake --build $(BUILD)
	$(CTEST) --test-dir $(BUILD)

validate: all
	$(REQUIRE) plots
	$(PYTHON) validation/run.py $(BUILD)/strake $(ARGS)

bench: all
	$(REQUIRE) plots
	@cmake --build $(BUILD)
	$(PYTHON) bench/run.py $(BUILD)/strake $(ARGS)

lint:
	$(REQUIRE) lint
	$(CONFIGURE) -B $(BUILD)/lint -DCMAKE_C_COMPILER=clang
	@.ci/lint $(BUILD)/lint

# LeakSanitizer can misread glibc's records of thread-local storage, and then crashes at exit.
sanitize: export ASAN_OPTIONS := intercept_tls_get_addr=0
sanitize:
	$(REQUIRE) test clang
	$(CONFIGURE) -B $(BUILD)/sanitize -DCMAKE_C_COMPILER=clang -DSTRAKE_SANITIZE=ON
	@cmake --build $(BUILD)/sanitize
	$(CTEST) --test-dir $(BUILD)/sanitize --label-exclude 'slow|browser|python'

fuzz:
	$(REQUIRE) clang
	$(CONFIGURE) -B $(BUILD)/fuzz -DCMAKE_C_COMPILER=clang -DSTRAKE_FUZZ=ON -DSTRAKE_TESTS=OFF \
	  -DSTRAKE_FUZZ_SECONDS=$(FUZZ_SECONDS)
	@cmake --build $(BUILD)/fuzz --target fuzz

install: all
	cmake --install $(BUILD) --prefix "$(PREFIX)"

package:
	$(REQUIRE) package
	@$(CMAKE) packaging/build-deb $(BUILD)/package --log-level=WARNING $(OPTIONS)

# Shares its builds with the package. Python runs on one process, so it never has MPI.
wheel:
	$(REQUIRE) wheel
	@$(CMAKE) packaging/build-wheel build/package $(PYTHON) --log-level=WARNING $(OPTIONS) \
	  -DSTRAKE_MPI=OFF

clean:
	rm -rf build build-mpi
