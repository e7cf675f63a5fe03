#!/bin/sh
# A Wayland compositor that renders with Vulkan shows vkcube's frames.
export WLR_BACKENDS=headless WLR_RENDERER=vulkan WLR_RENDER_DRM_DEVICE=/dev/dri/renderD128
# Or it would pass the frames on without rendering.
export WLR_SCENE_DISABLE_DIRECT_SCANOUT=1

cage -- vkcube --wsi wayland --c 60 >cage.log 2>&1
status=$?
echo "cage: exit $status"
exit $status
