package capture

import (
	"errors"
	"io"
	"slices"
	"time"

	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

// maxPacket is libpcap's own limit.
const maxPacket = 1 << 18

// frame is one record of a capture.
type frame struct {
	data []byte
	link layers.LinkType
	time time.Time
	// isCut says that the snap length has cut it, and isNoPacket that it is a record of another kind, which Wireshark numbers too.
	isCut, isNoPacket bool
}

// source returns the next frame, or io.EOF.
type source func() (frame, error)

func isPcap(start []byte) bool {
	return slices.Contains([]string{"\xd4\xc3\xb2\xa1", "\xa1\xb2\xc3\xd4", "\x4d\x3c\xb2\xa1", "\xa1\xb2\x3c\x4d"}, string(start))
}

func openPcap(in io.Reader) source {
	r, err := pcapgo.NewReader(in)
	if err != nil {
		return func() (frame, error) { return frame{}, unexpected(err) }
	}
	r.SetSnaplen(maxPacket) // files state a snapshot length that is too small, or large enough to exhaust memory
	return func() (frame, error) {
		data, info, err := r.ZeroCopyReadPacketData()
		if info.CaptureLength > 0 {
			err = unexpected(err)
		}
		return frame{data: data, link: r.LinkType(), time: info.Timestamp, isCut: info.CaptureLength < info.Length}, err
	}
}

func unexpected(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}
