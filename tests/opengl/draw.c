// Draws each scene of this folder with Mesa's fixed-function OpenGL, as NAME.tga in the current
// folder. It also writes the meshes and the texture that it used, for NAME.toml to read.
//
//     cc draw.c -o draw -lOSMesa -lm

#include <GL/osmesa.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { WIDTH = 400, HEIGHT = 300, TEXELS = 8 };

// Four numbers, as glLightfv and glMaterialfv take them.
#define RGB(r, g, b) (GLfloat[]){r, g, b, 1}
#define POINT(x, y, z) (GLfloat[]){x, y, z, 1}
#define DIRECTION(x, y, z) (GLfloat[]){x, y, z, 0}

static void fail(const char *what) {
    fprintf(stderr, "draw: %s\n", what);
    exit(1);
}

static FILE *create(const char *name) {
    FILE *file = fopen(name, "wb");
    if (!file) fail(name);
    return file;
}

// TGA holds blue, green, red, with the bottom row first, as OpenGL does.
static void write_tga(const char *name, int width, int height, const GLubyte *pixels) {
    GLubyte header[18] = {[2] = 2, [12] = width % 256, width / 256, height % 256, height / 256, 24};
    FILE *file = create(name);
    fwrite(header, 1, sizeof header, file);
    fwrite(pixels, 3, width * height, file);
    fclose(file);
}

// ---- Meshes and the texture ----

typedef struct {
    GLfloat position[3], normal[3], uv[2];
} Vertex;

static Vertex torus_at(float u, float v) {
    float around = 2 * M_PI * u;
    float tube = 2 * M_PI * v;
    float ring = 0.8 + 0.35 * cos(tube);
    return (Vertex){
        .position = {ring * sin(around), 0.35 * sin(tube), ring * cos(around)},
        .normal = {cos(tube) * sin(around), sin(tube), cos(tube) * cos(around)},
        .uv = {2 * u, v},
    };
}

static Vertex floor_at(float u, float v) {
    return (Vertex){.position = {4 * u - 2, 0, 2 - 4 * v}, .normal = {0, 1, 0}, .uv = {u, v}};
}

// A grid of triangles, both as a display list and as an OBJ file.
static GLuint make_mesh(const char *name, Vertex (*surface)(float, float), int columns, int rows) {
    static const int corners[6][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
    FILE *obj = create(name);
    GLuint list = glGenLists(1);
    glNewList(list, GL_COMPILE);
    glBegin(GL_TRIANGLES);
    for (int quad = 0; quad < columns * rows; quad++) {
        for (int corner = 0; corner < 6; corner++) {
            float column = quad % columns + corners[corner][0];
            float row = quad / columns + corners[corner][1];
            Vertex at = surface(column / columns, row / rows);
            glNormal3fv(at.normal);
            glTexCoord2fv(at.uv);
            glVertex3fv(at.position);
            fprintf(obj, "vn %.9g %.9g %.9g\n", at.normal[0], at.normal[1], at.normal[2]);
            fprintf(obj, "vt %.9g %.9g\n", at.uv[0], at.uv[1]);
            fprintf(obj, "v %.9g %.9g %.9g\n", at.position[0], at.position[1], at.position[2]);
            if (corner % 3 == 2) fprintf(obj, "f -3/-3/-3 -2/-2/-2 -1/-1/-1\n");
        }
    }
    glEnd();
    glEndList();
    fclose(obj);
    return list;
}

static GLuint torus, floor_mesh;

// Tiles of many colours, with no symmetry.
static void make_texture(void) {
    GLubyte texels[TEXELS * TEXELS * 3];
    for (int i = 0; i < TEXELS * TEXELS * 3; i++) texels[i] = 90 + (i * i * 7 + i * 53) % 163;
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, TEXELS, TEXELS, 0, GL_BGR, GL_UNSIGNED_BYTE, texels);
    write_tga("tiles.tga", TEXELS, TEXELS, texels);
}

// ---- What the scenes share ----

// As gluPerspective(fov), and a camera 5 away along z that looks at the origin.
static void perspective(double fov) {
    double top = tan(fov / 2 * M_PI / 180);
    double right = top * WIDTH / HEIGHT;
    glMatrixMode(GL_PROJECTION);
    glFrustum(-right, right, -top, top, 1, 20);
    glMatrixMode(GL_MODELVIEW);
    glTranslatef(0, 0, -5);
}

static void light(GLenum which, const GLfloat *place, const GLfloat *color) {
    glEnable(which);
    glLightfv(which, GL_POSITION, place);
    glLightfv(which, GL_DIFFUSE, color);
    glLightfv(which, GL_SPECULAR, color);
}

static void attenuate(GLenum which, float constant, float linear, float quadratic) {
    glLightf(which, GL_CONSTANT_ATTENUATION, constant);
    glLightf(which, GL_LINEAR_ATTENUATION, linear);
    glLightf(which, GL_QUADRATIC_ATTENUATION, quadratic);
}

static void spot(GLenum which, const GLfloat *direction, float cutoff, float exponent) {
    glLightfv(which, GL_SPOT_DIRECTION, direction);
    glLightf(which, GL_SPOT_CUTOFF, cutoff);
    glLightf(which, GL_SPOT_EXPONENT, exponent);
}

static void copper(void) {
    glMaterialfv(GL_FRONT, GL_AMBIENT, RGB(0.5, 0.35, 0.3));
    glMaterialfv(GL_FRONT, GL_DIFFUSE, RGB(0.75, 0.5, 0.3));
    glMaterialfv(GL_FRONT, GL_SPECULAR, RGB(0.7, 0.7, 0.7));
    glMaterialfv(GL_FRONT, GL_EMISSION, RGB(0.02, 0.04, 0.08));
    glMaterialf(GL_FRONT, GL_SHININESS, 18);
}

static void torus_over_floor(void) {
    glPushMatrix();
    glRotatef(55, 1, 0.2, 0.4);
    glCallList(torus);
    glPopMatrix();
    glTranslatef(0.1, -0.6, -0.9);
    glRotatef(48, 1, 0.15, 0.1);
    glCallList(floor_mesh);
}

// Bright enough for some vertices to be clamped.
static void under_one_light(void) {
    light(GL_LIGHT0, POINT(2, 2.5, 3), RGB(1.5, 1.4, 1.3));
    torus_over_floor();
}

// ---- The scenes ----

static void spotlights(void) {
    perspective(42);
    light(GL_LIGHT0, POINT(1.5, 2, 3), RGB(1.3, 1.2, 1));
    spot(GL_LIGHT0, DIRECTION(-0.3, -0.6, -1), 19, 0);
    light(GL_LIGHT1, POINT(-2, 1, 2.5), RGB(0.4, 0.8, 1.4));
    spot(GL_LIGHT1, DIRECTION(0.5, -0.5, -1), 33, 14);
    glLightfv(GL_LIGHT1, GL_AMBIENT, RGB(0.1, 0.3, 0.2));
    torus_over_floor();
}

static void several_lights(void) {
    perspective(42);
    glLightModelfv(GL_LIGHT_MODEL_AMBIENT, RGB(0.05, 0.1, 0.15));
    light(GL_LIGHT0, POINT(2, 1.5, 2), RGB(1.6, 0.7, 0.5));
    glLightfv(GL_LIGHT0, GL_AMBIENT, RGB(0.4, 0.1, 0));
    attenuate(GL_LIGHT0, 0.5, 0.3, 0);
    light(GL_LIGHT1, POINT(-1.5, -0.5, 2), RGB(0.4, 1.5, 0.8));
    glLightfv(GL_LIGHT1, GL_AMBIENT, RGB(0, 0.3, 0.3));
    glLightfv(GL_LIGHT1, GL_SPECULAR, RGB(1, 1, 2));
    attenuate(GL_LIGHT1, 1, 0.1, 0.25);
    light(GL_LIGHT2, DIRECTION(-0.3, 1, 0.2), RGB(0.2, 0.2, 0.6));
    glLightfv(GL_LIGHT2, GL_AMBIENT, RGB(0.05, 0.05, 0.2));
    torus_over_floor();
}

static void textured(GLenum filter) {
    perspective(42);
    glEnable(GL_TEXTURE_2D);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_MODULATE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, filter);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, filter);
    under_one_light();
}

static void texture_nearest(void) { textured(GL_NEAREST); }

static void texture_linear(void) { textured(GL_LINEAR); }

static void flat(void) {
    perspective(42);
    glShadeModel(GL_FLAT);
    under_one_light();
}

// Here and in `ortho` the near plane opens the torus, and the far plane cuts the floor.
static void frustum(void) {
    glMatrixMode(GL_PROJECTION);
    glFrustum(-1.7, 2.3, -1.8, 1.2, 4.25, 6.4);
    glMatrixMode(GL_MODELVIEW);
    glTranslatef(0, 0, -5);
    under_one_light();
}

static void ortho(void) {
    glMatrixMode(GL_PROJECTION);
    glOrtho(-2.4, 1.7, -1.9, 1.4, 4.25, 6.4);
    glMatrixMode(GL_MODELVIEW);
    glTranslatef(0, 0, -5);
    under_one_light();
}

// The camera is turned too. The last call is the first to act on a vertex.
static void matrix_stack(void) {
    perspective(42);
    glRotatef(30, 1, 0, 0);
    glEnable(GL_NORMALIZE);
    light(GL_LIGHT0, POINT(2, 2.5, 3), RGB(1.2, 1.1, 1));
    glTranslatef(-0.3, 0.2, 0);
    glRotatef(35, 0.3, 1, 0.6);
    glScalef(1.4, 0.6, 0.9);
    glCallList(torus);
    glTranslatef(0.9, -0.3, 0.2);
    glRotatef(75, 1, 0.1, -0.2);
    glScalef(0.6, 0.9, 1.3);
    glCallList(torus);
}

// Each scene gets a new context, and so starts from OpenGL's default state.
static void draw(const char *name, void (*scene)(void)) {
    static GLubyte framebuffer[WIDTH * HEIGHT * 4], pixels[WIDTH * HEIGHT * 3];
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 0, 0, NULL);
    if (!context || !OSMesaMakeCurrent(context, framebuffer, GL_UNSIGNED_BYTE, WIDTH, HEIGHT)) {
        fail("OSMesa gave no context");
    }
    torus = make_mesh("torus.obj", torus_at, 22, 12);
    floor_mesh = make_mesh("floor.obj", floor_at, 16, 16);
    make_texture();
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_LIGHTING);
    copper();
    scene();
    glReadPixels(0, 0, WIDTH, HEIGHT, GL_BGR, GL_UNSIGNED_BYTE, pixels);
    if (glGetError() != GL_NO_ERROR) fail(name);
    write_tga(name, WIDTH, HEIGHT, pixels);
    OSMesaDestroyContext(context);
}

int main(void) {
    draw("spotlights.tga", spotlights);
    draw("several-lights.tga", several_lights);
    draw("texture-nearest.tga", texture_nearest);
    draw("texture-linear.tga", texture_linear);
    draw("flat.tga", flat);
    draw("frustum.tga", frustum);
    draw("ortho.tga", ortho);
    draw("matrix-stack.tga", matrix_stack);
}
