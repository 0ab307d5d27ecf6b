//go:build !live

package session

// LiveByDefault is set by the build tag live.
const LiveByDefault = false
