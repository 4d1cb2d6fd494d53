package adapter

import (
	"context"
	"net"

	"hvdiag/can"
	"hvdiag/can/adapter/internal/socketcand"
)

// Serve offers a bus to socketcand clients, both ways, until the context or the bus ends. It then
// closes the listener. The bus is not read until the first client is ready, and all share it.
// A client that falls far behind is dropped, and holds no other up.
func Serve(ctx context.Context, listener net.Listener, bus can.ReadWriter) error {
	return socketcand.Serve(ctx, listener, bus)
}
