//go:build !windows

package tui

// drives is empty where all files are under one top folder.
func drives() []string { return nil }
