#!/bin/sh
# An OpenXR application hands its frames to Monado's compositor, in another process.
export XRT_COMPOSITOR_NULL=1 XRT_NO_STDIN=1 SIMULATED_ENABLE=1 IPC_EXIT_ON_DISCONNECT=1
export XR_RUNTIME_JSON=/usr/share/openxr/1/openxr_monado.json

await() {
  for _ in $(seq 360); do
    "$@" && return
    sleep 0.5
  done
}
is_rendering() { grep -qs XR_SESSION_STATE_FOCUSED hello_xr.log; }

monado-service >monado-service.log 2>&1 &
service=$!
await test -S "$XDG_RUNTIME_DIR/monado_comp_ipc"

# It renders until its input ends.
{ await is_rendering && sleep 3; } | stdbuf --output=L hello_xr -g Vulkan2 >hello_xr.log 2>&1
echo "hello_xr: exit $?"
wait $service
echo "monado-service: exit $?"
is_rendering
