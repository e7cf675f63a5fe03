#!/bin/sh
# piglit's tests of sharing from Vulkan to OpenGL, which Zink implements on the same Vulkan driver.
libraries=/usr/lib/x86_64-linux-gnu
export PIGLIT_PLATFORM=surfaceless_egl PIGLIT_SOURCE_DIR=$libraries/piglit
export GALLIUM_DRIVER=zink MESA_LOADER_DRIVER_OVERRIDE=zink LIBGL_ALWAYS_SOFTWARE=1 MESA_GL_VERSION_OVERRIDE=4.6

for program in "$PIGLIT_SOURCE_DIR"/bin/ext_external_objects*; do
  name=$(basename "$program")
  "$program" -auto -fbo >"$name.log" 2>&1
  echo "$name: exit $?, $(sed -n 's/^PIGLIT: {"result": "\(.*\)".*/\1/p' "$name.log")"
done
# Not all pass even without a layer.
grep -q '"result": "pass"' ext_external_objects-vk-*.log
