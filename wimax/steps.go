package wimax

import (
	"slices"
	"strings"

	"layeh.com/radius"

	peer "github.com/roamcheck/roamcheck/support/peer/wimax"
	"github.com/roamcheck/roamcheck/support/spec"
)

// Stimuli.

func sends(t template, edits ...edit) action {
	words := []string{"the BS sends " + t.String()}
	for _, e := range edits {
		words = append(words, e.Text)
	}
	return action{Text: strings.Join(words, " "), Apply: func(w *world) { w.Send(t, edits...) }}
}

func repeats(t template) action {
	return action{Text: "the BS sends its " + t.String() + " again", Apply: func(w *world) {
		w.Signal(t.String())
		w.Resend(w.Mobile().LastSent(t.Kind))
	}}
}

// loses is a stimulus that is the absence of one.
func loses(what string) action { return action{Text: what + " is lost", Apply: func(*world) {}} }

var (
	authenticates = action{Text: "the supplicant answers each EAP request", Apply: (*world).Authenticate}
	wrongPassword = action{Text: "the mobile has a wrong password", Apply: func(w *world) { w.Mobile().Supplicant.Password = "wrong" }}
	anotherMobile = action{Text: "another mobile comes", Apply: func(w *world) { w.NewMobile() }}
	atSecondBS    = action{Text: "the mobile is at the second BS", Apply: func(w *world) { w.Mobile().Station = w.Stations[1] }}
)

// Figure 4, in parts that preconditions and parallel components are made of.

func do(a action) peer.Step   { return peer.Step{Text: a.Text, Take: a.Apply} }
func await(c check) peer.Step { return peer.Step{Text: c.Text, Take: c.Verify} }

// loosely takes any message of a kind, so that a flaw in it fails its own row and no other.
func loosely(t template) template { return template{Kind: t.Kind} }

var (
	asking         = []peer.Step{do(sends(peer.PreAttachmentReq)), await(receives(loosely(peer.PreAttachmentRsp)))}
	preAttachment  = slices.Concat(asking, []peer.Step{do(sends(peer.PreAttachmentAck))})
	authentication = []peer.Step{do(authenticates), await(receives(loosely(peer.KeyChangeDirective)))}
	keyChange      = []peer.Step{do(sends(peer.KeyChangeAck))}
	attachment     = []peer.Step{do(sends(peer.AttachmentReq)), await(receives(peer.AttachmentRsp))}
	pathRequest    = []peer.Step{do(sends(peer.AttachmentAck)), await(receives(loosely(peer.PathRegReq)))}
	pathReply      = []peer.Step{do(sends(peer.PathRegRsp)), await(receives(peer.PathRegAck))}
	networkEntry   = slices.Concat(preAttachment, authentication, keyChange, attachment, pathRequest, pathReply)
	networkExit    = []peer.Step{do(sends(peer.NetExitReq)), await(receives(peer.NetExitRsp))}
)

// Preconditions.

func after(text string, parts ...[]peer.Step) condition {
	return spec.Reached(text, action{Apply: func(w *world) {
		for _, step := range slices.Concat(parts...) {
			w.Want(step.Text)
			step.Take(w)
		}
	}})
}

var (
	newMobile = spec.Reached[*world]("a mobile that the gateway does not know")
	withAAA   = spec.Reached("an AAA server", action{Apply: (*world).NeedsAAA})

	answered    = after("the gateway has answered a pre-attachment", asking)
	preAttached = after("a pre-attached mobile", preAttachment)
	asked       = after("a pre-attached mobile that has been sent an EAP request", preAttachment, []peer.Step{await(beginsEAP)})
	directed    = after("an authenticated mobile whose key has been sent", preAttachment, authentication)
	keyed       = after("a mobile whose key the BS has acknowledged", preAttachment, authentication, keyChange)
	attached    = after("a mobile whose attachment has been answered", preAttachment, authentication, keyChange, attachment)
	offered     = after("an attached mobile whose data path has been asked for", preAttachment, authentication, keyChange, attachment, pathRequest)
	entered     = after("a mobile that has entered the network", networkEntry)
)

// beginsEAPOnAck is the control of the rows that want no EAP.
var beginsEAPOnAck = spec.Reached("the gateway has begun EAP for another mobile", preAttached.Reach[0], action{Apply: func(w *world) {
	if m := w.Mobile(); !w.Awaits(func() bool { return len(m.Supplicant.Requests) > 0 }, nil) {
		w.Lacks("a gateway that begins EAP")
	}
}}, anotherMobile)

func knowing(parameters ...spec.Parameter) condition {
	return spec.Reached("the gateway's timers are known", action{Apply: func(w *world) { w.Needs(parameters...) }})
}

// aaa has the server send something else in place of the replies of one code.
func aaa(text string, code radius.Code, script func(*peer.Mobile, *radius.Packet, []byte) []byte) condition {
	return spec.Reached("the AAA server "+text, action{Apply: func(w *world) {
		w.NeedsAAA()
		m := w.Mobile()
		m.Server.Script = func(reply *radius.Packet, datagram []byte) []byte {
			if reply.Code != code {
				return datagram
			}
			return script(m, reply, datagram)
		}
	}})
}
