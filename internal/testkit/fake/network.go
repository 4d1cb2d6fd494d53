package fake

import "net"

func (b *Bench) acceptTCP() {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		b.t.Fatal(err)
	}
	b.t.Cleanup(func() { listener.Close() })
	b.Address = listener.Addr().String()
	go func() {
		for {
			conn, err := listener.Accept()
			if err != nil {
				return
			}
			b.With(func(*Board) {
				if b.unplugged {
					conn.Close()
				} else {
					b.attach(conn)
				}
			})
		}
	}()
}

func (b *Bench) receiveUDP() {
	conn, err := net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		b.t.Fatal(err)
	}
	b.t.Cleanup(func() { conn.Close() })
	b.Address = conn.LocalAddr().String()
	go func() {
		for input, client := make([]byte, 2048), ""; ; {
			n, from, err := conn.ReadFromUDP(input)
			if err != nil {
				return
			}
			b.With(func(board *Board) {
				if b.unplugged {
					return
				}
				if board.out == nil || from.String() != client {
					client = from.String()
					b.boot(func(message []byte) { _, _ = conn.WriteToUDP(message, from) })
				}
				b.firmware.input(input[:n])
			})
		}
	}()
}
