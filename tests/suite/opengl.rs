//! The `opengl` preset against Mesa's fixed-function OpenGL.
