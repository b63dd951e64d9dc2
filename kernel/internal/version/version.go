// Package version holds the product's version.
package version

// String returns the version. It leaves out the commit, because notebooks
// record it and must reproduce under every build of one release.
func String() string { return "0.1.0" }
