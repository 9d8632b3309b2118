import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;

/** Gives the fixture a list that no build has checked, and prints what it then says to each of the names. */
public final class ForgedAdditions {

  public static void main(String[] names) throws Exception {
    for (String name : names) {
      byte[] list = ("class " + name + "\nlistener " + name).getBytes();
      call("Additions", "read", InputStream.class, new ByteArrayInputStream(list));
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

  private static void call(String owner, String name, Class<?> type, Object argument) throws Exception {
    Method method = Class.forName("dev.droidproof.fixture.bridge." + owner).getDeclaredMethod(name, type);
    method.setAccessible(true);
    method.invoke(null, argument);
  }
}
