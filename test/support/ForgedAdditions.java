import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;

/** Gives the fixture a list that no build has checked, and prints what it then says to each of the names. */
public final class ForgedAdditions {

  public static void main(String[] names) throws Exception {
    for (String given : names) {
      String[] parts = given.split("#");
      String name = parts[0];
      byte[] list = ("class " + name + "\nlistener " + name).getBytes();
      call("Additions", "read", InputStream.class, new ByteArrayInputStream(list));
      if (parts.length > 1) {
        System.out.println(refusalOfStatic(name, parts[1]));
        continue;
      }
      for (String use : new String[] { "toClass", "toListener" }) {
        try {
          call("Access", use, String.class, name);
          System.out.println(name + " is open");
        } catch (InvocationTargetException e) {
          System.out.println(e.getCause().getMessage());
        }
      }
    }
  }

  /** With no arguments, so that a method which is open does not run either. */
  private static String refusalOfStatic(String className, String name) throws Exception {
    Class<?> invoker = Class.forName("dev.droidproof.fixture.bridge.Invoker");
    Constructor<?> constructor = invoker.getDeclaredConstructor();
    Method call = invoker.getDeclaredMethod("callStatic", String.class, String.class, Object[].class);
    constructor.setAccessible(true);
    call.setAccessible(true);
    try {
      return "It gave " + call.invoke(constructor.newInstance(), className, name, new Object[0]);
    } catch (InvocationTargetException e) {
      return e.getCause().getMessage();
    }
  }

  private static void call(String owner, String name, Class<?> type, Object argument) throws Exception {
    Method method = Class.forName("dev.droidproof.fixture.bridge." + owner).getDeclaredMethod(name, type);
    method.setAccessible(true);
    method.invoke(null, argument);
  }
}
